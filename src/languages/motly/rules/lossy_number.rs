use super::{Context, Diagnostic, Rule, ValueKind, code, literal, rule};
use crate::languages::motly::syntax::Value;

rule! {
    /// A number does not keep what was typed.
    ///
    /// Numbers are 64-bit floats. Leading zeros vanish, so `01234` is 1234 and `0755` is not octal.
    /// Integers past 2^53 are rounded. A number that is too large becomes infinite, which
    /// `motly eval` prints as `null`, and one that is too small becomes 0.
    ///
    /// The unsafe fix makes it a string.
    "lossy-number": Warning, Lint,
    bad: "zip = 01234",
    good: "zip = \"01234\"",
}

const MAX_EXACT_INTEGER: u64 = 1 << 53;

fn check(context: &Context) -> Vec<Diagnostic> {
    context.check_values(|_, value| {
        let loss = matches!(value.kind, ValueKind::Number)
            .then(|| loss(value))?
            .filter(|_| !context.is_cut_short(value.span))?;
        Some(
            Diagnostic::new(value.span, format!("{} {loss}", code(value.raw)))
                .suggesting("quote it to keep every digit", &literal::quote(value.raw)),
        )
    })
}

fn loss(value: &Value) -> Option<String> {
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
    } else if is_integer && !digits.parse::<u64>().is_ok_and(|integer| integer <= MAX_EXACT_INTEGER)
    {
        Some(format!(
            "is past 2^53, where integers are not exact, and reads as {}",
            code(&number.to_string())
        ))
    } else {
        None
    }
}
