//! The rules about schemas, and about a file under its schema.

mod context;
pub mod deprecated_property;
mod exclusive_violation;
mod invalid_enum_value;
mod invalid_schema;
mod length_violation;
mod loader_schema_mismatch;
pub mod missing_required;
mod out_of_range;
mod pattern_mismatch;
mod remote_schema;
pub mod requires_violation;
mod schema_ignored_by_loader;
pub mod schema_not_found;
pub mod unchecked_value;
mod unknown_property;
mod unknown_schema_code;
mod wrong_type;

pub use context::Context;
use context::{Worded, listed};

use crate::diagnostic::Diagnostic;
use crate::engine::{self, rule};
use crate::languages::motly::schema::{Fault, FlawKind, Miss, Refinement, Violation};
use crate::languages::motly::syntax::literal::spell_name;
use crate::text::code;

type Rule = engine::Rule<fn(&Context) -> Vec<Diagnostic>>;

pub static RULES: &[&Rule] = &[
    &deprecated_property::RULE,
    &exclusive_violation::RULE,
    &invalid_enum_value::RULE,
    &invalid_schema::RULE,
    &length_violation::RULE,
    &loader_schema_mismatch::RULE,
    &missing_required::RULE,
    &out_of_range::RULE,
    &pattern_mismatch::RULE,
    &remote_schema::RULE,
    &requires_violation::RULE,
    &schema_ignored_by_loader::RULE,
    &schema_not_found::RULE,
    &unknown_property::RULE,
    &unknown_schema_code::RULE,
    &wrong_type::RULE,
];

/// The violation in the words of its own rule, for a rule that quotes it.
fn word(context: &Context, violation: &Violation) -> Worded {
    let word = match violation.fault {
        Fault::WrongType(_) | Fault::Link | Fault::NoMember { .. } => wrong_type::word,
        Fault::Missing(_) => missing_required::word,
        Fault::Unknown(_) => unknown_property::word,
        Fault::UnderAlias | Fault::DeletedDefinition(_) => loader_schema_mismatch::word,
        Fault::Unrefined(Refinement::Enum(_)) => invalid_enum_value::word,
        Fault::Unrefined(Refinement::Matches(_)) => pattern_mismatch::word,
        Fault::Unrefined(Refinement::Min(_) | Refinement::Max(_)) => out_of_range::word,
        Fault::Unrefined(Refinement::MinLength(_) | Refinement::MaxLength(_)) => {
            length_violation::word
        }
        Fault::Exclusive { .. } => exclusive_violation::word,
        Fault::Requires(_) => requires_violation::word,
        // These fail no check, so nothing quotes them.
        Fault::Deprecated(_) | Fault::SlowPattern(_) => return None,
    };
    word(context, violation)
}
