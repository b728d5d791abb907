use std::fmt::Write;

use serde::Serialize;
use serde_json::{Value, json};

use super::Finding;
use crate::text::{Position, Source, Span};

pub fn render<'r>(findings: impl Iterator<Item = Finding<'r>>) -> String {
    to_text(&findings.map(|finding| entry(finding, position)).collect::<Vec<Value>>())
}

pub fn position(source: &Source, offset: usize) -> Value {
    let Position { line, column } = source.position(offset);
    json!({ "line": line, "column": column })
}

/// `position` writes an offset in a text.
pub fn entry(finding: Finding, mut position: impl FnMut(&Source, usize) -> Value) -> Value {
    let diagnostic = finding.diagnostic;
    let mut ends =
        |source: &Source, span: Span| [span.start(), span.end()].map(|at| position(source, at));
    let related = Vec::from_iter(diagnostic.related.iter().map(|related| {
        let [start, end] = ends(finding.source_of(&related.place), related.place.span);
        let path = finding.path_of(&related.place);
        json!({ "path": path, "message": related.message, "start": start, "end": end })
    }));
    let fix = diagnostic.fix.as_ref().map(|fix| {
        let edits = fix.edits.iter().map(|edit| {
            let [start, end] = ends(finding.source(), edit.span);
            json!({ "start": start, "end": end, "content": edit.content })
        });
        json!({ "message": fix.message, "applicability": if fix.is_safe { "safe" } else { "unsafe" }, "edits": edits.collect::<Vec<Value>>() })
    });
    let [start, end] = ends(finding.source(), diagnostic.span());
    let mut entry = json!({
        "path": finding.path_of(&diagnostic.place),
        "rule": diagnostic.rule,
        "severity": diagnostic.severity.name(),
        "message": finding.summary(),
        "help": diagnostic.help,
        "start": start,
        "end": end,
        "related": related,
        "fix": fix,
    });
    if !diagnostic.stacks.is_empty() {
        entry["stacks"] = diagnostic.stacks.iter().map(|name| &**name).collect();
    }
    entry
}

/// Indented JSON, in which no character can act on a terminal.
pub fn to_text(value: &impl Serialize) -> String {
    let text = serde_json::to_string_pretty(value)
        .expect("our values have string keys, and cannot fail")
        + "\n";
    let is_active = |c: char| matches!(c, '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_active) {
        return text;
    }
    text.chars().fold(String::with_capacity(text.len()), |mut escaped, character| {
        let _ = if is_active(character) {
            write!(escaped, "\\u{:04x}", u32::from(character))
        } else {
            escaped.write_char(character)
        };
        escaped
    })
}
