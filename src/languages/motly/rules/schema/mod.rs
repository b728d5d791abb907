//! The rules whose findings come from `motly::schema`, which makes them all in one pass.

pub mod deprecated_property;
pub mod exclusive_violation;
pub mod invalid_enum_value;
pub mod invalid_schema;
pub mod length_violation;
pub mod loader_schema_mismatch;
pub mod missing_required;
pub mod out_of_range;
pub mod pattern_mismatch;
pub mod remote_schema;
pub mod requires_violation;
pub mod schema_ignored_by_loader;
pub mod schema_not_found;
pub mod unknown_property;
pub mod unknown_schema_code;
pub mod wrong_type;

pub struct Rule {
    pub info: crate::diagnostic::RuleInfo,
    pub check: Option<()>,
}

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
