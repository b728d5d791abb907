//! The rules that only annotations have.

pub mod annotation_as_comment;
pub mod annotation_link;
pub mod malformed_route;
pub mod misspelt_tag;
pub mod prose_value;
