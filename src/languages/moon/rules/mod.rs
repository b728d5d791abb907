//! The lint rules. A rule is one file, and its entry in `RULES`. What most of them use is here.

mod boolean_string;
mod duplicate_item;
mod duplicate_key;
mod leading_zero;
mod refused_by_reference;
mod single_quotes;
mod split_value;
mod stray_comma;
mod stray_semicolon;
mod trailing_space;
mod undefined_variable;
mod unused_hidden_item;
mod useless_escape;

use super::syntax::{Document, Entry, Kind, Value, descendants, literal};
use crate::diagnostic::Diagnostic;
use crate::engine::{self, rule};
use crate::text::{Edit, Span, code};

type Rule = engine::Rule<fn(&Document) -> Vec<Diagnostic>>;

pub static RULES: &[&Rule] = &[
    &boolean_string::RULE,
    &duplicate_item::RULE,
    &duplicate_key::RULE,
    &leading_zero::RULE,
    &refused_by_reference::RULE,
    &single_quotes::RULE,
    &split_value::RULE,
    &stray_comma::RULE,
    &stray_semicolon::RULE,
    &trailing_space::RULE,
    &undefined_variable::RULE,
    &unused_hidden_item::RULE,
    &useless_escape::RULE,
];
