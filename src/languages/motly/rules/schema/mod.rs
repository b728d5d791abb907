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
