//! SARIF 2.1.0.

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Finding, Region};
use crate::diagnostic::{RuleInfo, Scope};
use crate::languages;

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// What a parsed URL may hold, and a URI may not.
const ESCAPED_IN_URLS: &AsciiSet =
    &CONTROLS.add(b'|').add(b'^').add(b'{').add(b'}').add(b'`').add(b'\\');

pub fn render<'r>(findings: impl Iterator<Item = Finding<'r>>) -> String {
    let rules = languages::RULES.all().map(|rule| {
        let mut default = json!({ "level": rule.severity.name() });
        if rule.scope == Scope::Style {
            default["enabled"] = json!(false);
        }
        json!({
            "id": rule.name,
            "shortDescription": { "text": rule.summary },
            "fullDescription": { "text": full_description(rule) },
            "help": { "text": rule.explanation(), "markdown": languages::RULES.page(rule) },
            "defaultConfiguration": default,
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

/// The summary, and the paragraph that says why it matters.
fn full_description(rule: &RuleInfo) -> String {
    let explanation = rule.explanation();
    let paragraph = explanation.lines().take_while(|line| !line.trim().is_empty());
    std::iter::once(rule.summary).chain(paragraph).map(str::trim).collect::<Vec<_>>().join(" ")
}

fn artifact(path: &str) -> Value {
    let encode = |path: &str| utf8_percent_encode(path, ESCAPED_IN_PATHS).to_string();
    let uri = match path.split_once(":/") {
        _ if super::is_url(path) => utf8_percent_encode(path, ESCAPED_IN_URLS).to_string(),
        // A share's host takes the place of a URI's.
        _ if cfg!(windows) && path.starts_with("//") => format!("file:{}", encode(path)),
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
            "artifactChanges": [{ "artifactLocation": artifact(finding.region().path), "replacements": replacements.collect::<Vec<Value>>() }],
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

#[cfg(test)]
mod tests {
    #[test]
    fn a_url_stays_one_and_a_path_is_escaped() {
        let uri = |name: &str| super::artifact(name)["uri"].clone();
        assert_eq!(
            uri("https://a.test:8/x%20y.motly?v=1|2"),
            "https://a.test:8/x%20y.motly?v=1%7C2"
        );
        assert_eq!(uri("a:b/x y.motly"), "a%3Ab/x%20y.motly");
    }
}
