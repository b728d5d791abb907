//! The findings in a text, or in layers as `motly lint --layers` sees them.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Answer, Request, findings};
use crate::diagnostic::Diagnostic;
use crate::engine::{Findings, NoFiles};
use crate::languages;
use crate::languages::motly::layer::Layer;
use crate::languages::motly::{stack, syntax};
use crate::text::Source;
use crate::workers::Workers;

pub fn run(request: &Request) -> Answer {
    let found = match request.layers.as_slice() {
        [only] => request.language.lint(&only.text, &request.context()).findings,
        _ => in_layers(request),
    };
    Ok(findings::of(&request.report_of(found)).to_string())
}

/// Layer by layer, and then the faults of the schema. Each finding names its text.
fn in_layers(request: &Request) -> Vec<Diagnostic> {
    let (files, order) = distinct_files(&request.layers);
    let documents =
        Vec::from_iter(files.iter().map(|file| syntax::parse_source(Workers::default(), file)));
    let layers = Vec::from_iter(documents.iter().map(Layer::of));

    let of_stack = check_stack(request, &Vec::from_iter(order.iter().map(|&it| &layers[it])));
    let was_checked = of_stack.as_deref().is_some_and(stack::is_complete);
    let (by_file, in_schemas) = share_out(of_stack.unwrap_or_default(), &files);

    let context = languages::context(&request.lint, &NoFiles);
    let mut found = Vec::new();
    for ((layer, file), from_stack) in layers.iter().zip(files).zip(by_file) {
        let verdict = layer.verdict(from_stack, was_checked, &context);
        found.extend(verdict.findings.into_iter().map(|finding| finding.in_file(Some(file))));
    }
    let mut of_schemas = Findings::for_lint(&request.lint);
    of_schemas.adopt(in_schemas);
    found.extend(of_schemas.into_all());
    found
}

/// A file that is loaded twice is reported once. Gives the files, and each layer's index among them.
fn distinct_files(layers: &[Arc<Source>]) -> (Vec<&Arc<Source>>, Vec<usize>) {
    let mut files: IndexMap<(&str, &str), &Arc<Source>> = IndexMap::new();
    let mut order = Vec::new();
    for layer in layers {
        let entry = files.entry((&layer.name, &layer.text));
        order.push(entry.index());
        entry.or_insert(layer);
    }
    (files.into_values().collect(), order)
}

/// `None` if a layer has a syntax error.
fn check_stack(request: &Request, layers: &[&Layer]) -> Option<Vec<Diagnostic>> {
    if layers.iter().any(|layer| layer.is_broken()) {
        return None;
    }
    let surfaces = Vec::from_iter(layers.iter().map(|layer| &layer.surface));
    let options = stack::joint_options(layers.iter().map(|_| &request.lint));
    let context = languages::context(&options, &NoFiles);
    Some(stack::check(&surfaces, request.schema_choice().as_ref(), &context))
}

/// The findings of each file, and those that lie in none. One that repeats another is dropped.
fn share_out(
    findings: Vec<Diagnostic>,
    files: &[&Arc<Source>],
) -> (Vec<Vec<Diagnostic>>, Vec<Diagnostic>) {
    let indexes: FxHashMap<*const Source, usize> =
        files.iter().map(|file| Arc::as_ptr(file)).zip(0..).collect();
    let (mut by_file, mut elsewhere) = (vec![Vec::new(); files.len()], Vec::new());
    let mut seen = FxHashSet::default();
    for finding in findings {
        let file = finding.place.file.as_ref().map(Arc::as_ptr);
        if !seen.insert((file, finding.span(), finding.rule, finding.message.clone())) {
            continue;
        }
        match file.and_then(|file| indexes.get(&file)) {
            Some(&index) => by_file[index].push(finding),
            None => elsewhere.push(finding),
        }
    }
    (by_file, elsewhere)
}
