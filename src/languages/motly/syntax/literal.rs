//! Reads and writes the spelling of names and quoted strings.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

pub const MAX_EXACT_INTEGER: u64 = 1 << 53;

/// True of `version`, `api_versions` and `minVersion`, but not of `conversion`.
pub fn names_a_version(key: &str) -> bool {
    let key = key.strip_suffix(['s', 'S']).unwrap_or(key);
    key.split_at_checked(key.len().saturating_sub("version".len())).is_some_and(|(head, word)| {
        word.eq_ignore_ascii_case("version")
            && (word == "Version" || !head.ends_with(char::is_alphabetic))
    })
}

pub fn is_bare_character(character: char) -> bool {
    matches!(character, 'A'..='Z' | 'a'..='z' | '0'..='9' | '_' | '\u{c0}'..='\u{24f}' | '\u{1e00}'..='\u{1eff}')
}

pub fn is_bare(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_bare_character)
}

/// The length of the bare word that `text` starts with.
pub fn bare_length(text: &str) -> usize {
    text.len() - text.trim_start_matches(is_bare_character).len()
}

pub fn is_number(text: &str) -> bool {
    let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
    // Rust also reads `+1`, `1.` and `inf`.
    !text.starts_with('+')
        && mantissa.ends_with(|c: char| c.is_ascii_digit())
        && text.parse::<f64>().is_ok()
}

/// Whether `text` has the shape of `pattern`, in which `9` stands for any digit.
pub fn has_shape(text: &str, pattern: &str) -> bool {
    text.len() == pattern.len()
        && text
            .bytes()
            .zip(pattern.bytes())
            .all(|(byte, shape)| if shape == b'9' { byte.is_ascii_digit() } else { byte == shape })
}

/// The fields of a date, as typed. Those that it leaves out are empty.
#[derive(Default)]
pub struct DateParts<'s> {
    pub day: &'s str,
    pub hour_and_minute: &'s str,
    pub second: &'s str,
    pub fraction: &'s str,
    pub zone: &'s str,
}

/// Splits a date without its `@`, if it is well formed.
pub fn date_parts(text: &str) -> Option<DateParts<'_>> {
    let (day, rest) = text.split_at_checked(10).filter(|(day, _)| has_shape(day, "9999-99-99"))?;
    let mut parts = DateParts { day, ..DateParts::default() };
    if rest.is_empty() {
        return Some(parts);
    }
    let (time, mut rest) =
        rest.split_at_checked(6).filter(|(time, _)| has_shape(time, "T99:99"))?;
    parts.hour_and_minute = &time[1..];
    if let Some((second, after)) =
        rest.split_at_checked(3).filter(|(second, _)| has_shape(second, ":99"))
    {
        (parts.second, rest) = (&second[1..], after);
        if let Some(digits) =
            rest.strip_prefix('.').filter(|digits| digits.starts_with(|c: char| c.is_ascii_digit()))
        {
            rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
            parts.fraction = &digits[..digits.len() - rest.len()];
        }
    }
    parts.zone = rest;
    ["", "Z", "+99:99", "-99:99", "+9999", "-9999"]
        .iter()
        .any(|shape| has_shape(rest, shape))
        .then_some(parts)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    /// `\n`, `\u00e9` and the like.
    Coded(char),
    /// A backslash that leaves the next character as it is.
    Literal(char),
    /// A backslash before CRLF.
    CrLf,
    /// Half of a `\uXXXX` pair, which is no character.
    LoneSurrogate,
}

/// The escape sequences in the inside of a quoted string or name.
pub fn escapes(inner: &str) -> impl Iterator<Item = (Range<usize>, Escape)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + inner[at..].find('\\')?;
        let unit = |offset: usize| {
            u16::from_str_radix(inner.get(offset..offset + 6)?.strip_prefix("\\u")?, 16).ok()
        };
        let (length, escape) = match (inner[start + 1..].chars().next()?, unit(start)) {
            (_, Some(first)) => {
                match char::decode_utf16([first].into_iter().chain(unit(start + 6))).next()? {
                    Ok(character) => (6 * character.len_utf16(), Escape::Coded(character)),
                    Err(_) => (6, Escape::LoneSurrogate),
                }
            }
            ('n', _) => (2, Escape::Coded('\n')),
            ('r', _) => (2, Escape::Coded('\r')),
            ('t', _) => (2, Escape::Coded('\t')),
            ('b', _) => (2, Escape::Coded('\u{8}')),
            ('f', _) => (2, Escape::Coded('\u{c}')),
            ('\r', _) if inner[start + 2..].starts_with('\n') => (3, Escape::CrLf),
            (other, _) => (1 + other.len_utf8(), Escape::Literal(other)),
        };
        at = start + length;
        Some((start..at, escape))
    })
}

pub fn unescape(inner: &str, keeps_crlf: bool) -> Cow<'_, str> {
    if !inner.contains('\\') {
        return inner.into();
    }
    let mut text = String::with_capacity(inner.len());
    let mut copied = 0;
    for (range, escape) in escapes(inner) {
        text.push_str(&inner[copied..range.start]);
        match escape {
            Escape::Coded(character) | Escape::Literal(character) => text.push(character),
            Escape::CrLf => text.push_str(if keeps_crlf { "\r\n" } else { "\n" }),
            Escape::LoneSurrogate => text.push(char::REPLACEMENT_CHARACTER),
        }
        copied = range.end;
    }
    text.push_str(&inner[copied..]);
    text.into()
}

/// A quoted string whose value is `text`.
pub fn quote(text: &str) -> String {
    let fits_raw = !text.contains(|c: char| c == '\'' || c.is_control()) && !text.ends_with('\\');
    if fits_raw && text.contains(['\\', '"']) { format!("'{text}'") } else { delimit(text, '"') }
}

/// A key whose name is `text`.
pub fn spell_name(text: &str) -> Cow<'_, str> {
    if is_bare(text) { text.into() } else { delimit(text, '`').into() }
}

fn delimit(text: &str, delimiter: char) -> String {
    let mut spelt = String::from(delimiter);
    for character in text.chars() {
        match character {
            '\n' => spelt.push_str("\\n"),
            '\r' => spelt.push_str("\\r"),
            '\t' => spelt.push_str("\\t"),
            _ if character == '\\' || character == delimiter => spelt.extend(['\\', character]),
            _ if character.is_control() || crate::text::is_invisible(character) => {
                let _ = write!(spelt, "\\u{:04X}", u32::from(character));
            }
            _ => spelt.push(character),
        }
    }
    spelt.push(delimiter);
    spelt
}
