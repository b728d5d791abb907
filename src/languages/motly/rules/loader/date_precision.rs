use super::{Context, Diagnostic, Rule, ValueKind, code, rule};
use crate::languages::motly::syntax::literal::date_parts;

rule! {
    /// The loader keeps a time only to the millisecond.
    ///
    /// It drops every digit of a fraction after the third. It also misreads a fraction of ten or
    /// more digits that starts with a zero. To keep more digits, write the time as a string.
    ///
    /// The unsafe fix cuts the fraction to three digits.
    "loader-date-precision": Error, Loader,
    bad: "at = @2024-01-15T10:30:00.123456Z",
    good: "at = @2024-01-15T10:30:00.123Z",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.check_values(|_, value| {
        let parts =
            matches!(value.kind, ValueKind::Date).then(|| date_parts(&value.raw[1..]))??;
        let (kept, dropped) = parts.fraction.split_at_checked(3)?;
        let effect = if dropped.contains(|digit| digit != '0') {
            "keeps only milliseconds of"
        } else if parts.fraction.len() > 9 && kept.starts_with('0') && kept != "000" {
            "misreads the long fraction of"
        } else {
            return None;
        };
        let (seconds, _) = value.raw.split_once('.')?;
        Some(
            Diagnostic::new(value.span, format!("the loader {effect} {}", code(value.raw)))
                .suggesting("write three digits", &format!("{seconds}.{kept}{}", parts.zone)),
        )
    })
}
