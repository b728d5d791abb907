mod fuzz_findings;
mod line_endings;
mod properties;
mod rules;
mod schema;
mod transcripts;
