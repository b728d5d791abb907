//! Asks Malloy's compiler and renderer about models, and sorts their messages into kinds.

use serde_json::Value;

use crate::harness::node;
use crate::project::{Line, Project};

pub struct Complaint {
    pub kind: String,
    pub needs_type: bool,
    pub message: String,
    /// Only where that is the annotation's own. The renderer knows no lines.
    pub line: Option<Line>,
}

/// The compiler's codes that point at the annotation, rather than at the code which it broke.
const CODES_WITH_LINES: &[&str] = &[
    "cannot-tag-include-except",
    "malformed-route",
    "misplaced-model-annotation",
    "orphaned-object-annotation",
    "reserved-route",
    "unclosed-block-annotation",
    "unexpected-statement-in-translation",
];

/// A part of the renderer's message, and its kind. The first match counts.
const KINDS: &[(&str, &str)] = &[
    ("field is record", "format on a view"),
    ("field is repeated_record", "format on a view"),
    ("requires a nested query", "view tag on a scalar"),
    ("must be a query result", "view tag on a scalar"),
    ("is not a repeated record", "chart on a scalar or single record"),
    ("has a bare numeric value", "unquoted number format"),
    ("Invalid viz type", "unknown viz"),
    ("Unknown size", "unknown size"),
    ("Unknown currency", "unknown currency"),
    ("Unknown duration unit", "unknown duration unit"),
    ("Unknown column width", "unknown column width"),
    ("Unknown column word_break", "unknown word break"),
    ("Invalid chart mode", "unknown mode"),
    ("Invalid number scale", "unknown scale"),
    ("Invalid number suffix", "unknown suffix"),
    ("Invalid big_value size", "unknown big value size"),
    ("Invalid big_value comparison_format", "unknown comparison format"),
    ("only valid on basic fields", "comparison outside a big value"),
    ("does not support group_by", "big value with dimensions"),
    ("Invalid # dashboard.columns", "bad dashboard columns"),
    ("Invalid # dashboard.gap", "bad dashboard gap"),
    ("Invalid # colspan", "bad colspan"),
    ("will be clamped", "colspan above columns"),
    ("Ignored # colspan", "colspan without columns"),
    ("does not match any field", "channel names no field"),
    ("Too many dimensions", "too many dimensions"),
    ("at most 1 dimension for the x", "two fields for x"),
    ("requires a dimension for the x", "no dimension"),
    ("No dimensions found", "no dimension"),
    ("No measures found", "no measure"),
    ("mode requires exactly one", "year over year with more fields"),
    ("with an explicit series", "year over year with more fields"),
];

const KINDS_THAT_NEED_A_TYPE: &[(&str, &str)] = &[
    ("requires a numeric field", "number format on another type"),
    ("requires a string field", "link or image on another type"),
    ("must be numeric or a measure", "y is no number"),
    ("is not numeric or a measure", "y is no number"),
    ("to be temporal", "year over year on another type"),
    ("finer than year", "year over year on another type"),
];

/// The renderer reads these only when it draws, which it cannot do here.
pub const READ_WHILE_DRAWING: &[&str] = &["hidden", "theme"];

pub fn complaints(projects: &[&Project]) -> Vec<Vec<Complaint>> {
    let of_model = |answer: Value| answer.as_array().unwrap().iter().filter_map(classify).collect();
    let questions = Vec::from_iter(projects.iter().map(|project| project.question()));
    node::ask("renderer.js", &questions).into_iter().map(of_model).collect()
}

fn classify(log: &Value) -> Option<Complaint> {
    let text = |field: &str| log[field].as_str().unwrap();
    let message = text("message");
    let find = |kinds: &[(&str, &'static str)]| {
        kinds.iter().find(|(part, _)| message.contains(part)).map(|(_, kind)| *kind)
    };
    let (kind, needs_type) = if text("from") == "compiler" {
        (text("code"), false)
    } else if let Some(rest) = message.strip_prefix("Unknown render tag '") {
        let (path, _) = rest.split_once('\'').unwrap();
        if READ_WHILE_DRAWING.contains(&path) {
            return None;
        }
        (if path.contains('.') { "unread key" } else { "unread tag" }, false)
    } else if let Some(kind) = find(KINDS) {
        (kind, false)
    } else {
        (
            find(KINDS_THAT_NEED_A_TYPE).unwrap_or_else(|| panic!("of no known kind: {message}")),
            true,
        )
    };
    Some(Complaint {
        kind: format!("{} {}: {kind}", text("from"), text("severity")),
        needs_type,
        message: message.to_owned(),
        line: (CODES_WITH_LINES.contains(&kind))
            .then(|| (text("file").to_owned(), log["line"].as_u64().unwrap())),
    })
}
