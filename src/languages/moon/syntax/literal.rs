//! The values of strings, numbers and durations that the grammar has accepted.

use std::borrow::Cow;

use crate::engine::data::Value;
use crate::text::{LINE_BREAKS, line_break_at, line_end, next_line_start};

/// The characters that end a bare string.
pub const TERMINALS: [char; 9] = ['[', ']', '{', '}', ':', ';', '#', '\n', '\r'];

/// The offset of each backslash that protects a character, and that character.
pub fn escapes(raw: &str) -> impl Iterator<Item = (usize, char)> {
    let mut characters = raw.char_indices();
    std::iter::from_fn(move || {
        let (at, _) = characters.find(|&(_, character)| character == '\\')?;
        Some((at, characters.next()?.1))
    })
}

pub fn unescape(raw: &str) -> Cow<'_, str> {
    if !raw.contains('\\') {
        return raw.into();
    }
    let mut text = String::with_capacity(raw.len());
    let mut copied = 0;
    for (at, _) in escapes(raw) {
        text.push_str(&raw[copied..at]);
        copied = at + 1;
    }
    (text + &raw[copied..]).into()
}

pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A bare string without the white space at its end, unless that is escaped.
pub fn without_padding(raw: &str) -> &str {
    let protected = escapes(raw).last().map_or(0, |(at, character)| at + 1 + character.len_utf8());
    let is_padding = |c: char| c.is_whitespace() && !LINE_BREAKS.contains(&c);
    &raw[..raw.trim_end_matches(is_padding).len().max(protected)]
}

/// The body, in which each line ending like that of the opener is a line feed.
pub fn heredoc_value(raw: &str) -> String {
    let start = next_line_start(raw, 0);
    let end = raw.trim_end_matches(|c: char| c.is_ascii_uppercase()).len();
    raw[start..end].replace(line_break_at(raw, line_end(raw, 0)).unwrap_or("\n"), "\n")
}

/// `None` if it is out of range.
pub fn number(raw: &str) -> Option<Value> {
    let digits = raw.trim_start_matches(['+', '-']);
    let in_radix = |digits: &str, radix: u32| {
        let magnitude = i128::from_str_radix(digits, radix).ok()?;
        let integer = if raw.starts_with('-') { -magnitude } else { magnitude };
        i64::try_from(integer).is_ok().then_some(Value::Integer(integer))
    };
    if let Some(hex) = digits.strip_prefix("0x").or_else(|| digits.strip_prefix("0X")) {
        return in_radix(hex, 16);
    }
    let is_octal = digits.starts_with('0') && !digits.contains(['8', '9']);
    in_radix(digits, if is_octal { 8 } else { 10 })
        .or_else(|| raw.parse().ok().filter(|float: &f64| float.is_finite()).map(Value::Float))
}

/// In nanoseconds. `None` if that takes more than 64 bits.
pub fn duration(raw: &str) -> Option<i64> {
    let is_numeric = |c: char| c.is_ascii_digit() || c == '.';
    let mut rest = raw.trim_start_matches(['+', '-']);
    let mut total: i128 = 0;
    while !rest.is_empty() {
        let (amount, after) = rest.split_at(rest.find(|c| !is_numeric(c))?);
        let (unit, after) = after.split_at(after.find(is_numeric).unwrap_or(after.len()));
        let nanoseconds: i128 = match unit {
            "ns" => 1,
            "us" | "\u{b5}s" | "\u{3bc}s" => 1_000,
            "ms" => 1_000_000,
            "s" => 1_000_000_000,
            "m" => 60_000_000_000,
            "h" => 3_600_000_000_000,
            _ => return None,
        };
        total = total.checked_add(crate::engine::data::scale(amount, nanoseconds)?)?;
        rest = after;
    }
    i64::try_from(if raw.starts_with('-') { -total } else { total }).ok()
}
