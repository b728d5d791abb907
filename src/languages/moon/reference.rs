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

/// How the reference fails to read an unquoted word as we do.
#[derive(Clone, Copy)]
pub enum Misreading {
    /// A leading `<` is an `@` to it, and a leading `\` protects nothing.
    Start,
    Period,
    SymbolAfterNumber,
    Unprintable(char),
    SpaceInName,
    DurationAsName,
}

/// For a bare string.
pub fn misreading(raw: &str) -> Option<Misreading> {
    let after_number = raw.trim_start_matches(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    let may_follow_period = |c: char| c.is_lowercase() || c.is_ascii_digit() || "+-".contains(c);
    if raw.starts_with(['\\', '<']) {
        Some(Misreading::Start)
    } else if raw.strip_prefix('.').is_some_and(|rest| !rest.starts_with(may_follow_period)) {
        Some(Misreading::Period)
    } else if after_number != raw
        && after_number.starts_with(|c: char| !c.is_ascii() && !c.is_alphabetic())
    {
        Some(Misreading::SymbolAfterNumber)
    } else {
        let mut is_escaped = false;
        let mut plain = raw.chars().filter(|&c| {
            let was_escaped = is_escaped;
            is_escaped = !was_escaped && c == '\\';
            !was_escaped
        });
        plain.find(|&c| !is_printable(c)).map(Misreading::Unprintable)
    }
}

/// For a key or a variable.
pub fn misreading_of_name(raw: &str) -> Option<Misreading> {
    if raw.contains(char::is_whitespace) {
        Some(Misreading::SpaceInName)
    } else if raw.contains(|c: char| c.is_ascii_digit()) && literal::duration(raw).is_some() {
        Some(Misreading::DurationAsName)
    } else {
        misreading(raw)
    }
}

/// Letters, marks, numbers, punctuation, symbols and the plain space.
fn is_printable(character: char) -> bool {
    if character.is_ascii() {
        return !character.is_ascii_control();
    }
    // The standard library shows its table only by what it escapes. It spares a mark after a letter.
    String::from_iter(['a', character]).escape_debug().nth(1) == Some(character)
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
