//! The types that may be named at a place in a schema.

use super::candidate::{Candidate, Sort};
use super::node_at;
use crate::languages::motly::model::{Key, Model};
use crate::languages::motly::schema::VALUE_TYPES;
use crate::languages::motly::syntax::literal::{is_bare, quote};

/// `None` if the value at `path` is no type, or if a reference or constant is being typed.
pub fn type_names(model: &Model, path: &[Key], typed: &str) -> Option<Vec<Candidate>> {
    let others: &[&str] = match path {
        _ if typed.starts_with('@') => return None,
        [.., Key::Name("REQUIRED" | "OPTIONAL" | "TYPES"), Key::Name(_)]
        | [.., Key::Name("ONEOF"), Key::Index(_)]
        | [Key::Name("TYPES"), _, Key::Index(_)] => &["flag", "tag", "any"],
        [.., Key::Name("ADDITIONAL")] => &["flag", "tag", "any", "accept", "reject"],
        [.., Key::Name("VALUE")] => &[],
        _ => return None,
    };
    let declared = node_at(model, &[Key::Name("TYPES")]).map(|types| model.properties(types));
    let declared = declared.into_iter().flatten().map(|node| model.tree[node].key.name());
    let names =
        VALUE_TYPES.iter().map(|&(name, _)| name).chain(declared).chain(others.iter().copied());
    let spellings = |name: &str| match name {
        "accept" | "reject" => vec![name.to_owned()],
        // An array type needs quotes, so it is offered once they are opened.
        _ if typed.starts_with('"') => vec![quote(name), quote(&format!("{name}[]"))],
        _ if is_bare(name) => vec![name.to_owned()],
        _ => vec![quote(name)],
    };
    Some(
        names
            .flat_map(spellings)
            .map(|text| Candidate { text, sort: Sort::Type, details: Vec::new() })
            .collect(),
    )
}
