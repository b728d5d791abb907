mod fuzz_findings;
mod properties;
mod rules;
mod schema;
mod transcripts;
