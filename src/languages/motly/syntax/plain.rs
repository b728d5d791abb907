//! Splits the text of a valid statement that is written in the usual way.

use super::Kind;
use super::body::Scalar;

pub enum LastPart {
    Scalar(Scalar),
    Array,
    Block,
}

/// The key, and the text and sort of what it is given.
pub type Parts<'s> = (&'s str, &'s str, LastPart);

/// For `key = word`, `key = "text"`, `key = [...]`, `key: {...}` and `key {...}`.
#[inline]
pub fn split(kind: Kind, text: &str) -> Option<Parts<'_>> {
    let (key, rest) = text.split_at(text.bytes().position(|byte| !is_word_byte(byte))?);
    let tail = match kind {
        Kind::Assign => rest.strip_prefix(" = ")?,
        Kind::Replace => rest.strip_prefix(": ")?,
        Kind::Merge => rest.strip_prefix(' ')?,
        _ => return None,
    };
    let last_part = match tail.as_bytes() {
        [b'{', ..] => LastPart::Block,
        _ if kind != Kind::Assign => return None,
        [b'[', .., b']'] => LastPart::Array,
        bytes => LastPart::Scalar(scalar(bytes)?),
    };
    Some((key, tail, last_part))
}

#[inline]
fn scalar(bytes: &[u8]) -> Option<Scalar> {
    match bytes {
        [b'"', inner @ .., b'"'] if !inner.iter().any(|&byte| byte == b'"' || byte == b'\\') => {
            Some(Scalar::Escaped(1))
        }
        // In a valid statement, digits and dots can only be a number.
        _ if bytes.iter().all(|&byte| byte.is_ascii_digit() || byte == b'.') => {
            Some(Scalar::Number)
        }
        b"@true" | b"@false" => Some(Scalar::Boolean),
        [b'A'..=b'Z' | b'a'..=b'z', ..] if bytes.iter().copied().all(is_word_byte) => {
            Some(Scalar::Bare)
        }
        _ => None,
    }
}

#[inline]
fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
