//! The lint rules. A rule is one file, and its entry in `RULES`. What most of them use is here.

mod argument_count;
mod duplicate_binding;
mod duplicate_definition;
mod ignored_operand;
mod invalid_literal;
mod malformed_form;
mod misplaced_operator;
mod reader_conflict;
mod unused_binding;

use super::program::Program;
use super::syntax::Item;
use crate::diagnostic::Diagnostic;
use crate::engine::{self, rule};
use crate::text::{code, plural};

type Rule = engine::Rule<fn(&Program) -> Vec<Diagnostic>>;

pub static RULES: &[&Rule] = &[
    &argument_count::RULE,
    &duplicate_binding::RULE,
    &duplicate_definition::RULE,
    &ignored_operand::RULE,
    &invalid_literal::RULE,
    &malformed_form::RULE,
    &misplaced_operator::RULE,
    &reader_conflict::RULE,
    &unused_binding::RULE,
];
