//! What an editor asks about a MOTLY text. Answers are in byte offsets; no protocol is known here.

mod candidate;
pub mod comments;
pub mod completion;
pub mod declarations;
pub mod hints;
pub mod hover;
pub mod names;
pub mod outline;
mod repair;
pub mod tokens;
mod type_names;

pub use repair::Repaired;

use super::model::{Key, Model, NodeId};
use super::schema::Schema;
use super::schema_file;
use super::syntax::{Document, Statement};
use crate::diagnostic::Place;
use crate::engine::SchemaFile;
use crate::text::Span;

/// Calls `visit` for each statement and element, with the path of the node that it writes to.
fn walk<'a>(
    list: &'a [Statement<'a>],
    path: &mut Vec<Key<'a>>,
    visit: &mut impl FnMut(&'a Statement<'a>, &[Key<'a>]),
) {
    let depth = path.len();
    for (index, statement) in (0..).zip(list) {
        path.extend(statement.path.iter().map(|name| Key::Name(name.text())));
        path.extend((statement.kind == super::syntax::Kind::Element).then_some(Key::Index(index)));
        visit(statement, path);
        statement.inner_lists().for_each(|(_, inner)| walk(inner, path, visit));
        path.truncate(depth);
    }
}

/// Where a reference starts, if it is written on the node at `path`.
fn start_of<'p, 'a>(path: &'p [Key<'a>], ups: usize) -> &'p [Key<'a>] {
    if ups == 0 { &[] } else { &path[..path.len().saturating_sub(ups + 1)] }
}

fn node_at(model: &Model, path: &[Key]) -> Option<NodeId> {
    path.iter().try_fold(NodeId::ROOT, |node, &key| model.child(node, key))
}

fn schema_in(file: &SchemaFile) -> Option<&Schema> {
    schema_file::compiled(file)?.schema.as_ref()
}

/// Each string in the document, with its span and the first key of its path.
pub fn strings<'a>(document: &'a Document<'a>) -> Vec<(&'a str, Span, String)> {
    let mut strings = Vec::new();
    walk(&document.statements, &mut Vec::new(), &mut |statement, path| {
        if let Some((value, first)) = statement.value().zip(path.first()) {
            strings
                .extend(value.string().map(|text| (first.name(), value.span, text.into_owned())));
        }
    });
    strings
}

/// Where the schema defines the key at `path`: in several places, if unions lie on the way.
pub fn places_in_schema(file: &SchemaFile, path: &[Key]) -> Vec<Place> {
    let spans = schema_in(file).map(|schema| schema.definitions_at(path)).unwrap_or_default();
    spans.into_iter().map(|span| Place { span, file: Some(file.source.clone()) }).collect()
}
