use std::fmt::Write;

use serde::Serialize;
use serde_json::{Value, json};

use super::{Finding, Region};
use crate::text::Position;

pub fn render<'r>(findings: impl Iterator<Item = Finding<'r>>) -> String {
    to_text(&findings.map(entry).collect::<Vec<Value>>())
}

fn position(position: Position) -> Value {
    json!({ "line": position.line, "column": position.column })
}

fn entry(finding: Finding) -> Value {
    let (diagnostic, region) = (finding.diagnostic, finding.region());
    let related = diagnostic.related.iter().map(|related| {
        let region = finding.region_of(&related.place);
        json!({ "path": region.path, "message": related.message, "start": position(region.start), "end": position(region.end) })
    });
    let fix = diagnostic.fix.as_ref().map(|fix| {
        let edits = fix.edits.iter().map(|edit| {
            let region = Region::of(finding.source(), edit.span);
            json!({ "start": position(region.start), "end": position(region.end), "content": edit.content })
        });
        json!({ "message": fix.message, "applicability": if fix.is_safe { "safe" } else { "unsafe" }, "edits": edits.collect::<Vec<Value>>() })
    });
    let mut entry = json!({
        "path": region.path,
        "rule": diagnostic.rule,
        "severity": diagnostic.severity.name(),
        "message": finding.summary(),
        "help": diagnostic.help,
        "start": position(region.start),
        "end": position(region.end),
        "related": related.collect::<Vec<Value>>(),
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
