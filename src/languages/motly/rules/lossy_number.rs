use super::{Context, Diagnostic, Rule, ValueKind, code, literal, rule};
use crate::engine::Capped;
use crate::languages::motly::syntax::{Statement, Value};

rule! {
    /// A number does not keep what was typed.
    ///
    /// Numbers are 64-bit floats. Leading zeros vanish, so `01234` is 1234 and `0755` is not octal.
    /// Integers past 2^53 are rounded. A number that is too large becomes infinite, which
    /// `motly eval` prints as `null`, and one that is too small becomes 0.
    ///
    /// Trailing zeros vanish too, so `version = 1.10` is 1.1. That is reported only if the last word
    /// of the key is `version` or `versions`, and not for a whole number such as `2.0`.
    ///
    /// The unsafe fix makes it a string.
    "lossy-number": Warning, Lint,
    bad: "zip = 01234",
    good: "zip = \"01234\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let report = |value: Value, loss: fn(Value) -> Option<String>| {
        let loss = matches!(value.kind, ValueKind::Number)
            .then(|| loss(value))?
            .filter(|_| !context.is_cut_short(value.span))?;
        Some(
            Diagnostic::new(value.span, format!("{} {loss}", code(value.raw)))
                .suggesting("quote it to keep every digit", &literal::quote(value.raw)),
        )
    };
    let mut findings = context.check_values(|_, value| report(value, loss));
    let under_version_keys = context.values().filter(|(statement, _)| names_a_version(statement));
    let versions = under_version_keys.flat_map(|(_, value)| {
        value.elements().into_iter().flatten().filter_map(|it| it.value()).chain([value])
    });
    findings.extend(versions.filter_map(|value| report(value, version_loss)).capped());
    findings
}

fn names_a_version(statement: &Statement) -> bool {
    statement.path.last().is_some_and(|name| literal::names_a_version(name.text()))
}

fn version_loss(value: Value) -> Option<String> {
    let (_, minor) = value.raw.split_once('.')?;
    let number = value.number().filter(|number| number.fract() != 0.0)?;
    let is_shortened = minor.ends_with('0') && minor.bytes().all(|byte| byte.is_ascii_digit());
    (is_shortened && loss(value).is_none())
        .then(|| format!("is a number, and reads as version {}", code(&number.to_string())))
}

fn loss(value: Value) -> Option<String> {
    let digits = value.raw.trim_start_matches('-');
    let is_padded = matches!(digits.as_bytes(), [b'0', b'0'..=b'9', ..]);
    if digits.len() < 16 && !is_padded && !digits.bytes().any(|byte| byte.is_ascii_alphabetic()) {
        return None;
    }
    let number = value.number()?;
    let mantissa = digits.split(['e', 'E']).next()?;
    let is_integer = digits.bytes().all(|byte| byte.is_ascii_digit());
    if number.is_infinite() {
        Some("is too large, and reads as infinity".to_owned())
    } else if number == 0.0 && mantissa.contains(|c: char| ('1'..='9').contains(&c)) {
        Some("is too small, and reads as 0".to_owned())
    } else if is_padded {
        Some(format!("loses its leading zeros, and reads as {}", code(&number.to_string())))
    } else if is_integer
        && !digits.parse::<u64>().is_ok_and(|integer| integer <= literal::MAX_EXACT_INTEGER)
    {
        Some(format!(
            "is past 2^53, where integers are not exact, and reads as {}",
            code(&number.to_string())
        ))
    } else {
        None
    }
}
