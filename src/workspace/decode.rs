//! Bytes to text and back. A byte-order mark stays in the text, as U+FEFF.

use std::borrow::Cow;

use crate::text::{BOM, Position, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16 { is_big_endian: bool },
}

#[derive(Debug, thiserror::Error)]
#[error("line {}, column {}: {problem}; save the file as UTF-8", .position.line, .position.column)]
pub struct DecodeError {
    position: Position,
    problem: String,
}

impl DecodeError {
    /// An error just after the good text.
    fn after(good: &str, problem: String) -> Self {
        Self { position: Source::new("", good).position(good.len()), problem }
    }
}

pub fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), DecodeError> {
    match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(DecodeError::after("", "the file is UTF-32".to_owned()))
        }
        [first @ 0xFF, 0xFE, ..] | [first @ 0xFE, 0xFF, ..] => {
            let is_big_endian = *first == 0xFE;
            Ok((decode_utf16(&bytes, is_big_endian)?, Encoding::Utf16 { is_big_endian }))
        }
        _ => match String::from_utf8(bytes) {
            Ok(text) => match text.find('\0') {
                Some(at) => Err(not_utf8(text.as_bytes(), at)),
                None => Ok((text, Encoding::Utf8)),
            },
            Err(error) => Err(not_utf8(error.as_bytes(), error.utf8_error().valid_up_to())),
        },
    }
}

/// For a file of one setting to a line, where a comment in a legacy encoding does no harm.
/// A line that is not UTF-8 text is left empty, unless `is_needed` says that it matters.
pub fn decode_lines(bytes: Vec<u8>, is_needed: fn(&[u8]) -> bool) -> Result<String, DecodeError> {
    let text = decode_needed_lines(bytes, is_needed)?;
    // Beside line feeds, a carriage return may be part of a name, as in macOS's `Icon\r`.
    Ok(if text.contains('\n') { text } else { text.replace('\r', "\n") })
}

fn decode_needed_lines(
    bytes: Vec<u8>,
    is_needed: fn(&[u8]) -> bool,
) -> Result<String, DecodeError> {
    let is_utf16 = matches!(bytes.as_slice(), [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    if is_utf16 {
        let (text, _) = decode(bytes)?;
        return Ok(text.trim_start_matches(BOM).to_owned());
    }
    let unmarked = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes);
    let mut kept = Vec::with_capacity(unmarked.len());
    for line in unmarked.split_inclusive(|&byte| byte == b'\n') {
        let is_text = !line.contains(&0) && std::str::from_utf8(line).is_ok();
        if is_text || is_needed(line) {
            kept.extend(line);
        } else {
            kept.push(b'\n');
        }
    }
    Ok(decode(kept)?.0)
}

fn decode_utf16(bytes: &[u8], is_big_endian: bool) -> Result<String, DecodeError> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let units = pairs.iter().map(|&pair| {
        if is_big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) }
    });
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(units) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => {
                return Err(DecodeError::after(
                    &text,
                    "this UTF-16 text holds half a character".to_owned(),
                ));
            }
        }
    }
    if odd_byte.is_empty() {
        Ok(text)
    } else {
        Err(DecodeError::after(&text, "this UTF-16 text is cut off".to_owned()))
    }
}

fn not_utf8(bytes: &[u8], at: usize) -> DecodeError {
    let sample = &bytes[at..bytes.len().min(at + 512)];
    let count = |test: fn(&u8) -> bool| sample.iter().filter(|byte| test(byte)).count();
    let likely = if count(|&byte| byte == 0) * 3 > sample.len() && sample.len() > 2 {
        "UTF-16 without a byte-order mark"
    } else if count(|&byte| byte < 9 || (14..27).contains(&byte)) > 0 {
        "binary data"
    } else if sample.len() > 3 && sample[..4].iter().filter(|byte| !byte.is_ascii()).count() >= 3 {
        "in a legacy encoding such as Shift JIS, GBK or Windows-1251"
    } else {
        "Windows-1252 or Latin-1"
    };
    let problem =
        format!("byte 0x{:02X} is not UTF-8 text, so the file is probably {likely}", bytes[at]);
    DecodeError::after(&String::from_utf8_lossy(&bytes[..at]), problem)
}

impl Encoding {
    /// Text that has lost its mark is written as plain UTF-8.
    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        match self {
            Encoding::Utf16 { is_big_endian } if text.starts_with(BOM) => {
                let bytes =
                    |unit: u16| if is_big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() };
                text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>().into()
            }
            _ => text.as_bytes().into(),
        }
    }
}
