//! MOTLY inside other files: Malloy annotations and Markdown code blocks.

mod fragment;
mod malloy;
mod markdown;

pub use malloy::Malloy;
pub use markdown::Markdown;
