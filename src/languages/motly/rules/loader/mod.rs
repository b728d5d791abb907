//! Rules for what version 0.9 of the published loader reads differently.

pub mod byte_order_mark;
pub mod clear_value;
pub mod clone_overrides;
pub mod clone_scope;
pub mod date_precision;
pub mod exponent_string;
pub mod heredoc_space;
pub mod inline_heredoc;
pub mod link_properties;
pub mod path_through_link;
pub mod reference_spelling;
pub mod relative_link;

pub mod statement_order;
pub mod string_escape;
pub mod write_after_delete;

use super::{Context, Rule, rule};
use crate::diagnostic::Diagnostic;
use crate::languages::motly::model::{Hazard, Model, Resolution};
use crate::languages::motly::rules::references::once_per_place;
use crate::languages::motly::syntax::ValueKind;
use crate::text::{Edit, Span, code};

/// They read the model, so they run once for each stack.
pub static MODEL_RULES: &[&Rule] = &[
    &clear_value::RULE,
    &clone_overrides::RULE,
    &clone_scope::RULE,
    &link_properties::RULE,
    &path_through_link::RULE,
    &reference_spelling::RULE,
    &relative_link::RULE,
    &statement_order::RULE,
    &write_after_delete::RULE,
];

/// They read the text of one file.
pub static TEXT_RULES: &[&Rule] = &[
    &byte_order_mark::RULE,
    &date_precision::RULE,
    &exponent_string::RULE,
    &heredoc_space::RULE,
    &inline_heredoc::RULE,
    &string_escape::RULE,
];
