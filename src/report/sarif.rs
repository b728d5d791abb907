//! SARIF 2.1.0.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Finding, Region};
use crate::languages;

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub fn render<'r>(findings: impl Iterator<Item = Finding<'r>>) -> String {
    let rules = languages::RULES.all().map(|rule| {
        json!({
            "id": rule.name,
            "shortDescription": { "text": rule.summary },
            "help": { "text": rule.explanation(), "markdown": languages::RULES.page(rule) },
            "defaultConfiguration": { "level": rule.severity.name() },
        })
    });
    super::json_text(&json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "motly", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Vec<Value>>() } },
            "columnKind": "unicodeCodePoints",
            "results": findings.map(result).collect::<Vec<Value>>(),
        }],
    }))
}

fn artifact(path: &str) -> Value {
    let encode = |path: &str| utf8_percent_encode(path, ESCAPED_IN_PATHS).to_string();
    let uri = match path.split_once(":/") {
        _ if path.starts_with('/') => format!("file://{}", encode(path)),
        Some((drive, rest)) if cfg!(windows) => format!("file:///{drive}:/{}", encode(rest)),
        _ => encode(path),
    };
    json!({ "uri": uri })
}

fn region(Region { start, end, .. }: &Region) -> Value {
    json!({ "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column })
}

fn location(place: &Region) -> Value {
    json!({ "artifactLocation": artifact(place.path), "region": region(place) })
}

/// In a SARIF message, `[a](b)` is a link and `{0}` a placeholder.
fn message(text: &str) -> Value {
    let text = if text.contains("](") {
        text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]")
    } else {
        text.to_owned()
    };
    json!({ "text": text.replace('{', "{{").replace('}', "}}") })
}

fn result(finding: Finding) -> Value {
    let diagnostic = finding.diagnostic;
    let text = diagnostic
        .help
        .iter()
        .fold(finding.summary(), |summary, help| format!("{summary}\nhelp: {help}"));
    let related = diagnostic.related.iter().enumerate().map(|(id, related)| {
        json!({ "id": id, "physicalLocation": location(&finding.region_of(&related.place)), "message": message(&related.message) })
    });
    let fixes = diagnostic.fix.iter().map(|fix| {
        let replacements = fix.edits.iter().map(|edit| {
            json!({ "deletedRegion": region(&Region::of(finding.source(), edit.span)), "insertedContent": { "text": edit.content } })
        });
        json!({
            "description": message(&fix.message),
            "artifactChanges": [{ "artifactLocation": artifact(&finding.source().name), "replacements": replacements.collect::<Vec<Value>>() }],
            "properties": { "applicability": if fix.is_safe { "safe" } else { "unsafe" } },
        })
    });
    json!({
        "ruleId": diagnostic.rule,
        "level": diagnostic.severity.name(),
        "message": message(&text),
        "locations": [{ "physicalLocation": location(&finding.region()) }],
        "relatedLocations": related.collect::<Vec<Value>>(),
        "fixes": fixes.collect::<Vec<Value>>(),
    })
}
