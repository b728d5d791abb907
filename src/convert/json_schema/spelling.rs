//! Spells the directives that hold the author's text and numbers.

use super::case::{Float, Literal};
use super::notes::Notes;
use super::types::Refinement;
use crate::convert::scalar::{self, Speller};
use crate::engine::data::{NodeId, Value};
use crate::languages::motly::syntax::literal::{is_bare, quote, spell_name};

pub fn word(text: &str) -> String {
    scalar::string(text)
}

/// A string that is in quotes even if it is one word.
fn quoted(text: &str) -> String {
    if is_bare(text) { quote(text) } else { word(text) }
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

fn number(number: f64) -> String {
    if number.fract() == 0.0 && !Float(number).is_huge() {
        (number as i64).to_string()
    } else {
        format!("{number:?}")
    }
}

fn literal(value: &Literal) -> String {
    match *value {
        Literal::Boolean(truth) => format!("@{truth}"),
        Literal::Number(Float(value)) => number(value),
        Literal::Text(text) => word(text),
    }
}

pub fn refinement(refinement: &Refinement) -> String {
    match refinement {
        Refinement::Enum(values) => format!("ENUM = {}", list(values.iter().map(literal))),
        Refinement::Matches(pattern) => format!("MATCHES = {}", quoted(pattern)),
        Refinement::Limit(directive, limit) => format!("{directive} = {}", number(*limit)),
    }
}

/// A statement for each note.
pub fn notes(notes: Notes, speller: &Speller) -> Vec<String> {
    let description = notes.description.map(|text| format!("DESCRIPTION = {}", quoted(text)));
    let default = notes.default.map(|node| statement("DEFAULT", node, speller));
    let deprecation = notes.deprecation.map(|message| match message {
        Some(message) => format!("DEPRECATED = {}", quoted(message)),
        None => "DEPRECATED".to_owned(),
    });
    [description, default, deprecation].into_iter().flatten().collect()
}

fn statement(key: &str, node: NodeId, speller: &Speller) -> String {
    let operator = if speller.data.is_map(node) { ":" } else { " =" };
    format!("{}{operator} {}", spell_name(key), data(node, speller))
}

fn data(node: NodeId, speller: &Speller) -> String {
    match speller.data.value(node) {
        Value::List(items) => list(items.iter().map(|&item| data(item, speller))),
        Value::Map(members) => {
            let statements = members.iter().map(|(key, it)| statement(key, it.node, speller));
            format!("{{ {} }}", Vec::from_iter(statements).join("  "))
        }
        _ => speller.spell(node).map(|scalar| scalar.spelling).unwrap_or_default(),
    }
}
