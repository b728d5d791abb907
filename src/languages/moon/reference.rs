//! Where Moon's reference implementation reads a text differently from its specification.
//!
//! motly takes the specification's reading. The rules warn, and the formatter keeps both.

use super::syntax::literal::{self, TERMINALS};
use super::syntax::{Entry, Kind, Value};
use crate::text::Span;

pub fn is_single_quoted(value: &Value) -> bool {
    value.kind == Kind::Quoted && value.raw.starts_with('\'')
}

/// After a leading zero, the reference scans octal digits only, even past the point.
pub fn is_false_octal(value: &Value) -> bool {
    let digits = value.raw.trim_start_matches(['+', '-']);
    let mantissa = digits.split(|c: char| !c.is_ascii_digit() && c != '.').next().unwrap_or(digits);
    matches!(value.kind, Kind::Number | Kind::Complex)
        && mantissa.starts_with('0')
        && mantissa.contains(['8', '9'])
}

/// Whether white space after the value would be a part of it, in either reading.
pub fn is_open_ended(value: &Value) -> bool {
    match value.kind {
        Kind::Bare | Kind::Boolean => true,
        Kind::Duration => literal::duration(value.raw).is_none(),
        _ => is_single_quoted(value) || is_false_octal(value),
    }
}

pub fn takes_semicolon(value: &Value) -> bool {
    is_open_ended(value) || matches!(value.kind, Kind::Duration | Kind::Variable)
}

/// A `;` with which the reference starts a bare string.
pub fn stray_semicolon(entry: &Entry) -> Option<Span> {
    let touches = |semicolon: &Span| semicolon.start() == entry.value.span.end();
    entry.semicolon.filter(|semicolon| !(takes_semicolon(&entry.value) && touches(semicolon)))
}

/// Whether the reference's tokens end elsewhere than ours, so that the line must stay as it is.
pub fn splits_differently(text: &str, entry: &Entry) -> bool {
    let Value { kind, raw, span, .. } = entry.value;
    let runs_on = || text[span.end()..].starts_with(|c| !TERMINALS.contains(&c));
    stray_semicolon(entry).is_some()
        || match kind {
            Kind::Bare => raw.starts_with('<'),
            _ => is_open_ended(&entry.value) && (runs_on() || raw.contains(TERMINALS)),
        }
}
