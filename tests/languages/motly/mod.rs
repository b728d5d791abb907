mod fuzz_findings;
mod line_endings;
mod properties;
mod schema;
mod suppression;
mod transcripts;

mod patterns;
