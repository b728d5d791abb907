//! What to say about the key or value under the cursor.

use super::names::Names;
use super::{node_at, schema_in, walk};
use crate::engine::SchemaFile;
use crate::languages::motly::model::{Key, Model, NodeId, Resolution, show_path};
use crate::languages::motly::output::preview;
use crate::languages::motly::schema::{ConstraintId, Schema};
use crate::languages::motly::syntax::Document;
use crate::text::Span;

#[derive(PartialEq, Eq, Hash)]
pub struct Hover {
    pub span: Span,
    /// The path and its evaluated value.
    pub headline: String,
    /// Plain text: where the value came from, and what the schema says.
    pub details: Vec<String>,
}

/// The offset lies in the model's document number `file`. Each document names its source.
pub fn hover(
    model: &Model,
    file: usize,
    offset: usize,
    schema: Option<&SchemaFile>,
) -> Option<Hover> {
    let document = *model.documents.get(file)?;
    let (span, path) = subject_at(document, offset)?;
    let node = node_at(model, &path);
    let mut details = node.map_or_else(
        || vec!["It does not exist in the end.".to_owned()],
        |node| origins(model, file, node),
    );
    if let Some(schema) = schema.and_then(schema_in) {
        details.extend(
            schema
                .constraints_at(&path)
                .first()
                .map(|&id| describe(schema, id))
                .unwrap_or_default(),
        );
    }
    let value = node.and_then(|node| preview(model, node, 400));
    Some(Hover {
        span,
        headline: value.iter().fold(show_path(&path), |path, value| format!("{path} = {value}")),
        details,
    })
}

/// The key or value at the offset, and the path of its node.
pub fn subject_at<'a>(document: &'a Document<'a>, offset: usize) -> Option<(Span, Vec<Key<'a>>)> {
    let names = Names::of([document]);
    let mut subject: Option<(Span, Vec<Key>)> =
        names.at(0, offset).map(|mention| (mention.span, names.path(mention)));
    if subject.is_none() {
        walk(&document.statements, &mut Vec::new(), &mut |statement, path| {
            if let Some(value) = statement
                .value()
                .filter(|value| value.span.contains(offset) && value.elements().is_none())
            {
                subject = Some((value.span, path.to_vec()));
            }
        });
    }
    subject
}

fn origins(model: &Model, own_file: usize, node: NodeId) -> Vec<String> {
    let line = |file: u16, span: Span| {
        let Some(source) = model.place(file, span).file else { return String::new() };
        let number = source.line_of(span.start()) + 1;
        if usize::from(file) == own_file {
            number.to_string()
        } else {
            format!("{number} of {}", source.name)
        }
    };
    let own = &model.tree[node];
    let mut origins = Vec::new();
    if let Some(Resolution::Found { target, .. }) = model.links.get(node) {
        origins.push(format!("A link to {}.", show_path(&model.tree.path(target))));
    }
    origins.push(match model.value(node) {
        Some(slot) => format!("Set on line {}.", line(slot.site().file, slot.value().span)),
        None => format!("First written on line {}.", line(own.origin_file, own.origin)),
    });
    let is_cloned = own.value.map_or(own.is_copy, |slot| slot.is_copy);
    let clone = model
        .tree
        .lineage(node)
        .find_map(|ancestor| model.facts.clones.iter().find(|clone| clone.node == ancestor));
    if let Some(clone) = clone.filter(|_| is_cloned) {
        origins.push(format!(
            "Cloned from {} on line {}.",
            show_path(&model.tree.path(clone.source)),
            line(clone.site.file, clone.site.statement.span)
        ));
    }
    origins
}

/// What the schema says of a constraint, a sentence an entry.
pub fn describe(schema: &Schema, id: ConstraintId) -> Vec<String> {
    let description = schema.references(id).find_map(|constraint| constraint.description.clone());
    let default = schema
        .references(id)
        .find_map(|constraint| constraint.default.as_ref())
        .map(|default| format!("Default: {default}"));
    let deprecation = schema.references(id).find_map(|constraint| constraint.deprecation.as_ref());
    let deprecation = deprecation.map(|(_, advice)| {
        advice
            .as_ref()
            .map_or_else(|| "Deprecated.".to_owned(), |advice| format!("Deprecated: {advice}"))
    });
    [description, Some(format!("Type: {}", schema.type_name(id))), default, deprecation]
        .into_iter()
        .flatten()
        .collect()
}
