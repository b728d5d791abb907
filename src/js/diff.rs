//! What has changed in meaning between two texts, or between two lists of layers.

use std::sync::Arc;

use serde_json::{Value, json};

use super::request::layer_name;
use super::{Answer, Failure, Request, compact, findings};
use crate::diagnostic::Diagnostic;
use crate::diff::{Compared, Holder, Layer, Layers, Summary, Version, compare};
use crate::engine::Language;
use crate::languages::malloy::Malloy;
use crate::languages::malloy::inspection::{Inspection, query};
use crate::languages::motly::Motly;
use crate::languages::motly::model::Key;
use crate::languages::motly::output::Query;
use crate::languages::motly::syntax::{self, Document};
use crate::report::changes;
use crate::text::code;
use crate::workers::Workers;

/// A side's version, or why it has none.
type Evaluated<'l, 'd> = Result<Version<'l, 'd>, Vec<Diagnostic>>;

pub fn run(new: &Request) -> Answer {
    let Some(old) = &new.old else {
        return Err(Failure::Misuse("`diff` needs an old and a new text".to_owned()));
    };
    let queries: Result<Vec<Query>, String> =
        new.compared_paths.iter().map(|path| query(path)).collect();
    let queries = queries.map_err(Failure::Misuse)?;
    let mut paths = Vec::from_iter(queries.iter().map(Query::keys));
    if paths.is_empty() {
        paths.push(Vec::new());
    }

    let compared = compare_sides([old, new], &paths)?;
    for (path, is_there) in new.compared_paths.iter().zip(compared.has_path) {
        if !is_there {
            new.warn(format!("nothing has the path {}, before or after", code(path)));
        }
    }
    let top_layer = &new.layers[new.layers.len() - 1];
    let holder = Holder::File(top_layer.name.as_str().into());
    let mut summary = Summary { hides_values: new.hides_values, ..Summary::default() };
    for change in compared.changes {
        summary.add(&holder, change);
    }
    compact(&changes::json::items(&summary)).map_err(|errors| new.refuse(errors))
}

fn compare_sides(sides: [&Request; 2], paths: &[Vec<Key>]) -> Result<Compared, Failure> {
    let language = sides[1].language;
    if language.name() == Motly.name() {
        let names = [pairing_names(sides[0], sides[1]), pairing_names(sides[1], sides[0])];
        let documents = sides.map(documents_of);
        let layers = [0, 1].map(|side| layers_of(sides[side], &names[side], &documents[side]));
        compare_versions(sides, layers.each_ref().map(|it| stack_of(it)), paths)
    } else if language.name() == Malloy.name() {
        compare_versions(sides, sides.map(tags_of), paths)
    } else if language.profile().holds_data {
        compare_versions(sides, sides.map(data_of), paths)
    } else {
        Err(Failure::Misuse(format!("{} holds no data to compare", language.name())))
    }
}

/// Layers of one name are versions of each other. A lone text whose name the other side lacks is
/// a version of the lowest layer there.
fn pairing_names(own: &Request, other: &Request) -> Vec<String> {
    match (own.layers.as_slice(), other.layers.as_slice()) {
        ([_], [_]) => vec![layer_name(0)],
        ([only], others) if others.iter().all(|layer| layer.name != only.name) => {
            vec![others[0].name.clone()]
        }
        (layers, _) => layers.iter().map(|layer| layer.name.clone()).collect(),
    }
}

fn documents_of(side: &Request) -> Vec<Document<'_>> {
    side.layers.iter().map(|layer| syntax::parse_source(Workers::default(), layer)).collect()
}

fn layers_of<'d>(
    side: &'d Request,
    names: &'d [String],
    documents: &'d [Document<'d>],
) -> Vec<Layer<'d>> {
    let parts = names.iter().zip(&side.layers).zip(documents);
    parts.map(|((name, source), document)| Layer::new(name, source, document)).collect()
}

fn stack_of<'l, 'd>(layers: &'l [Layer<'d>]) -> Evaluated<'l, 'd> {
    Ok(Version::Layers(Box::new(Layers::evaluate(layers.iter().collect())?)))
}

fn tags_of(side: &Request) -> Evaluated<'_, '_> {
    let (text, context) = (side.text(), side.context());
    let objects = Inspection::of(text, &context)?.tagged(text).map_err(|error| vec![*error])?;
    Ok(Version::Tags(objects, Arc::clone(&side.layers[0])))
}

fn data_of(side: &Request) -> Evaluated<'_, '_> {
    let data = side.language.evaluate(side.text(), &side.context())?.ok_or_else(Vec::new)?;
    Ok(Version::Data(data, Arc::clone(&side.layers[0])))
}

fn compare_versions<'d>(
    sides: [&Request; 2],
    versions: [Evaluated<'_, 'd>; 2],
    paths: &[Vec<Key>],
) -> Result<Compared, Failure> {
    if let [Ok(old), Ok(new)] = &versions {
        return Ok(compare(old, new, paths));
    }
    let mut refusal = Vec::new();
    for ((side, version), name) in sides.into_iter().zip(versions).zip(["old", "new"]) {
        if let Err(errors) = version {
            refusal.extend(findings_of_side(side, name, errors));
        }
    }
    Err(Failure::Refusal(refusal.into()))
}

/// Each says which side it is on, since both versions of a file have one path.
fn findings_of_side(side: &Request, name: &str, errors: Vec<Diagnostic>) -> Vec<Value> {
    let Value::Array(mut found) = findings::of(&side.report_of(errors)) else { return Vec::new() };
    for finding in &mut found {
        finding["side"] = json!(name);
        // Any of these can quote the text.
        if side.hides_values {
            finding["message"] = finding["rule"].clone();
            finding["help"] = Value::Null;
            finding["related"] = json!([]);
            finding["fix"] = Value::Null;
        }
    }
    found
}
