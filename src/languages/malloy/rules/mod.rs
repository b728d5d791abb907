//! The rules that only annotations have. A rule is one file, and its entry in one of the lists.

mod annotation_as_comment;
mod annotation_link;
mod chart_shape;
mod commented_out_tag;
mod condition;
mod conflicting_tags;
mod context;
mod dangling_annotation;
mod dropped_line;
mod fixed_shapes;
mod flag_set_to_false;
mod ignored_tag;
mod ignored_tag_value;
mod invalid_artifact;
mod invalid_authorize;
mod invalid_drill;
mod invalid_filter;
mod invalid_persist;
mod invalid_suggest;
mod invalid_tag_value;
mod invalid_tile;
mod legacy_tag;
mod malformed_route;
mod misplaced_key;
mod misplaced_tag;
mod missing_given;
mod misspelt_tag;
mod name_lists;
mod narrowed_experiments;
mod orphan_tag;
mod page_parts;
mod prose_value;
mod reserved_route;
pub mod short_prose;
pub mod swallowed_code;
mod trailing_tag;
mod unchecked_tags;
mod undocumented_field;
mod unknown_field;
mod unknown_tag;

pub use context::Context;
pub use name_lists::NameLists;
pub use trailing_tag::followed_objects;

use super::tags::{Flaw, FlawKind, Tag, Tagged};
use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::engine::{self, rule};
use crate::text::{Edit, Span, code};

type Rule = engine::Rule<fn(&Context) -> Vec<Diagnostic>>;

/// What these find is wrong whatever surrounds it, so they also run on the fences in Markdown.
pub static ANYWHERE: &[&Rule] = &[
    &annotation_as_comment::RULE,
    &annotation_link::RULE,
    &commented_out_tag::RULE,
    &flag_set_to_false::RULE,
    &ignored_tag::RULE,
    &ignored_tag_value::RULE,
    &invalid_tag_value::RULE,
    &malformed_route::RULE,
    &misplaced_key::RULE,
    &misspelt_tag::RULE,
    &prose_value::RULE,
    &reserved_route::RULE,
    &swallowed_code::RULE,
    &trailing_tag::RULE,
    &unchecked_tags::RULE,
];

pub static IN_CONTEXT: &[&Rule] = &[
    &chart_shape::RULE,
    &conflicting_tags::RULE,
    &dangling_annotation::RULE,
    &dropped_line::RULE,
    &invalid_artifact::RULE,
    &invalid_authorize::RULE,
    &invalid_drill::RULE,
    &invalid_filter::RULE,
    &invalid_persist::RULE,
    &invalid_suggest::RULE,
    &invalid_tile::RULE,
    &legacy_tag::RULE,
    &misplaced_tag::RULE,
    &missing_given::RULE,
    &narrowed_experiments::RULE,
    &orphan_tag::RULE,
    &undocumented_field::RULE,
    &unknown_field::RULE,
    &unknown_tag::RULE,
];

/// Whether the rule is one of these, and not one of MOTLY's.
pub fn is_about_meaning(info: &RuleInfo) -> bool {
    ANYWHERE.iter().chain(IN_CONTEXT).any(|rule| rule.info == info)
}
