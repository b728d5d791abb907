//! The lint rules. A rule is one file, and its entry in `RULES`. What most of them use is here.

mod absorbed_prose;
mod argument_count;
mod circular_import;
mod context;
mod empty_command;
mod indented_directive;
mod invalid_argument;
mod invalid_concatenation;
mod invalid_definition;
mod invalid_heading_level;
mod invalid_path;
mod invalid_reference;
mod invalid_value;
mod misplaced_import;
mod missing_embed;
mod missing_section;
mod multiline_string;
mod outdated_variable;
mod reader_conflict;
mod trailing_text;
mod undefined_command;
mod undefined_in_prose;
mod undefined_parameter;
mod undefined_variable;
mod unknown_directive;
mod unpaired_quote;
mod unresolved_import;
mod unsupported_directive;
mod unused_parameter;
mod variable_in_string;
mod wrong_kind;

pub use context::Context;

use super::scope::Entry;
use super::syntax::references::Form;
use super::syntax::{Kind, Node, QUOTES};
use super::uses::Site;
use crate::diagnostic::Diagnostic;
use crate::engine::{self, rule};
use crate::text::{BLANKS, Edit, Span, code};

type Rule = engine::Rule<fn(&Context) -> Vec<Diagnostic>>;

pub static RULES: &[&Rule] = &[
    &absorbed_prose::RULE,
    &argument_count::RULE,
    &circular_import::RULE,
    &empty_command::RULE,
    &indented_directive::RULE,
    &invalid_argument::RULE,
    &invalid_concatenation::RULE,
    &invalid_definition::RULE,
    &invalid_heading_level::RULE,
    &invalid_path::RULE,
    &invalid_reference::RULE,
    &invalid_value::RULE,
    &misplaced_import::RULE,
    &missing_embed::RULE,
    &missing_section::RULE,
    &multiline_string::RULE,
    &outdated_variable::RULE,
    &reader_conflict::RULE,
    &trailing_text::RULE,
    &undefined_command::RULE,
    &undefined_in_prose::RULE,
    &undefined_parameter::RULE,
    &undefined_variable::RULE,
    &unknown_directive::RULE,
    &unpaired_quote::RULE,
    &unresolved_import::RULE,
    &unsupported_directive::RULE,
    &unused_parameter::RULE,
    &variable_in_string::RULE,
    &wrong_kind::RULE,
];
