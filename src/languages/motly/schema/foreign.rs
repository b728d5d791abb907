//! What to say of a file that is named as a schema, and is not one.

use crate::text::content_start;

const JSON_SCHEMA_KEYWORDS: [&str; 12] = [
    "$schema",
    "$ref",
    "$defs",
    "definitions",
    "type",
    "properties",
    "patternProperties",
    "additionalProperties",
    "required",
    "allOf",
    "anyOf",
    "oneOf",
];

/// The words that follow the file's name. They show nothing of its `text`.
pub fn verdict_on(text: &str) -> &'static str {
    if looks_like_json_schema(&text[content_start(text)..]) {
        "is not a MOTLY schema, but looks like a JSON Schema: `motly schema import` converts it"
    } else {
        "is not a MOTLY schema"
    }
}

fn looks_like_json_schema(text: &str) -> bool {
    let is_json = text.trim_start().starts_with(['{', '/']);
    if is_json {
        return JSON_SCHEMA_KEYWORDS.iter().any(|keyword| text.contains(&format!("\"{keyword}\"")));
    }
    // In YAML, the keys of the root start their lines.
    let mut keys = text.lines().filter_map(|line| Some(line.split_once(':')?.0));
    keys.any(|key| ["$schema", "properties"].contains(&key.trim_matches(['"', '\''])))
}
