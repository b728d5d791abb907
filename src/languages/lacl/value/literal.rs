//! Reads the spelling of each type.

use super::{Datetime, Fault, Scalar, Type};
use crate::engine::data::scale;

const SECOND: i128 = 1_000_000_000;

pub fn parse(text: &str, kind: Type) -> Result<Scalar, Fault> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let out_of_range = |_| Fault::OutOfRange(kind);
    match kind {
        Type::String => Ok(Scalar::String(text.to_owned())),
        Type::Int if is_digits(unsigned) => {
            text.replace('_', "").parse().map(Scalar::Int).map_err(out_of_range)
        }
        Type::Float if unsigned.contains('.') && is_decimal(unsigned) => {
            Scalar::float(text.replace('_', "").parse().map_err(|_| Fault::Malformed)?)
        }
        Type::Int | Type::Float => Err(Fault::Malformed),
        Type::Bool => text.parse().map(Scalar::Bool).map_err(|_| Fault::Malformed),
        Type::Version => {
            let mut parts = [0; 3];
            for (index, digits) in text.strip_prefix('v').unwrap_or(text).split('.').enumerate() {
                if index == parts.len() || !is_digits(digits) || digits.contains('_') {
                    return Err(Fault::Malformed);
                }
                parts[index] = digits.parse().map_err(out_of_range)?;
            }
            Ok(Scalar::Version(parts))
        }
        Type::Datetime => Datetime::parse(text).map(Scalar::Datetime).ok_or(Fault::Malformed),
        Type::Duration | Type::Size => {
            let amount = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
            let unit = &text[amount.len()..];
            let unit = if kind == Type::Size { bits_in(unit) } else { nanoseconds_in(unit) };
            let amount = Some(amount.trim_end_matches('_')).filter(|amount| is_decimal(amount));
            let (amount, unit) = amount.zip(unit).ok_or(Fault::Malformed)?;
            Scalar::quantity(kind, scale(&amount.replace('_', ""), unit))
        }
    }
}

/// In an expression, the spelling of a number gives its type.
pub fn parse_number(text: &str) -> Result<Scalar, Fault> {
    let mut results = [Type::Int, Type::Float, Type::Duration, Type::Size]
        .into_iter()
        .map(|kind| parse(text, kind));
    results.find(|result| !matches!(result, Err(Fault::Malformed))).unwrap_or(Err(Fault::Malformed))
}

pub fn parse_quoted(raw: &str) -> Result<Scalar, Fault> {
    let mut characters = raw[1..raw.len() - 1].chars();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        text.push(match (character == '\\').then(|| characters.next()).flatten() {
            None => character,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some(escaped @ ('"' | '\\')) => escaped,
            Some(_) => return Err(Fault::Malformed),
        });
    }
    Ok(Scalar::String(text))
}

/// Digits, with `_` anywhere but at the ends.
fn is_digits(text: &str) -> bool {
    !text.is_empty()
        && text.trim_matches('_') == text
        && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
}

fn is_decimal(text: &str) -> bool {
    text.splitn(2, '.').all(is_digits)
}

fn nanoseconds_in(unit: &str) -> Option<i128> {
    Some(match unit {
        "ns" => 1,
        "us" => 1_000,
        "ms" => 1_000_000,
        "s" => SECOND,
        "min" => 60 * SECOND,
        "hr" => 3_600 * SECOND,
        "day" => 86_400 * SECOND,
        "wk" | "week" => 604_800 * SECOND,
        _ => return None,
    })
}

fn bits_in(unit: &str) -> Option<i128> {
    let bits = if unit.ends_with('B') { 8 } else { 1 };
    let multiplier = unit.strip_suffix(['b', 'B'])?;
    let power_of = |base: i128, names: [&str; 7]| {
        names.iter().position(|&name| name == multiplier).map(|power| base.pow(power as u32) * bits)
    };
    power_of(1000, ["", "k", "M", "G", "T", "P", "E"])
        .or_else(|| power_of(1024, ["", "Ki", "Mi", "Gi", "Ti", "Pi", "Ei"]))
}
