//! Lints the project as a rename would leave it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Edits;
use crate::diagnostic::Diagnostic;
use crate::lsp::layers::Layers;
use crate::text::{Source, apply_edits};
use crate::workspace::stacks::Project;
use crate::workspace::verdicts::Verdicts;

/// Messages change with the name, so the errors of each rule in each file are only counted.
pub fn refuse_new_errors(layers: &Layers, stacks: &[usize], edits: &Edits) -> Result<(), String> {
    let mut known: FxHashMap<(String, &str), usize> = FxHashMap::default();
    for (source, error) in errors_after(layers, stacks, &Edits::new()) {
        *known.entry((source.name.clone(), error.rule)).or_default() += 1;
    }
    for (source, error) in errors_after(layers, stacks, edits) {
        let count = known.entry((source.name.clone(), error.rule)).or_default();
        if *count == 0 {
            let line = source.position(error.span().start()).line;
            return Err(format!(
                "this name would cause an error at {}:{line}: {}",
                source.name, error.message
            ));
        }
        *count -= 1;
    }
    Ok(())
}

fn errors_after(
    layers: &Layers,
    stacks: &[usize],
    edits: &Edits,
) -> Vec<(Arc<Source>, Diagnostic)> {
    let mut workspace = layers.project.workspace.fresh();
    // An untitled buffer has no file, so its text is needed even without an edit.
    for index in edits.keys().copied().chain([layers.own]) {
        let file = &layers.project.files[index];
        let text = apply_edits(&file.source.text, edits.get(&index).into_iter().flatten());
        workspace.disk.set_unsaved(&file.real_path, Arc::new(Source::new(&file.source.name, text)));
    }
    let stacks = stacks.iter().map(|&stack| Arc::clone(&layers.project.stacks[stack].0));
    let project = Project::load(&workspace, stacks.collect(), |_| None);
    let verdicts = project.with_parsed(&Verdicts::default(), |parsed| parsed.all_verdicts());
    let mut errors = Vec::new();
    for (file, verdict) in project.files.iter().zip(verdicts) {
        for error in verdict.findings.into_iter().filter(Diagnostic::is_error) {
            errors.push((Arc::clone(error.place.file.as_ref().unwrap_or(&file.source)), error));
        }
    }
    errors
}
