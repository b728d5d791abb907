use super::{Context, Diagnostic, Rule, ValueKind, code, rule};
use crate::languages::motly::syntax::literal::{DateParts, date_parts};

rule! {
    /// A date or time does not exist.
    ///
    /// The grammar checks only the number of digits. The loader turns February 30 into a day in
    /// March, and month 13 into an invalid date, both without a word.
    "invalid-date": Error, Lint,
    bad: "due = @2025-02-30",
    good: "due = @2025-02-28",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.check_values(|_, value| {
        let parts =
            matches!(value.kind, ValueKind::Date).then(|| date_parts(&value.raw[1..]))??;
        Some(
            Diagnostic::new(value.span, format!("{} does not exist", code(value.raw)))
                .labelled(fault(&parts)?),
        )
    })
}

fn fault(parts: &DateParts) -> Option<String> {
    let field = |text: &str, at: usize| {
        text.get(at..at + 2).and_then(|digits| digits.parse::<i8>().ok()).unwrap_or(0)
    };
    let Ok(month) = jiff::civil::Date::new(parts.day[..4].parse().ok()?, field(parts.day, 5), 1)
    else {
        return Some("months run from 01 to 12".to_owned());
    };
    if !(1..=month.days_in_month()).contains(&field(parts.day, 8)) {
        return Some(format!(
            "days in {} run from 01 to {}",
            &parts.day[..7],
            month.days_in_month()
        ));
    }
    let zone = parts.zone.replace(':', "");
    let fields = [
        ("hours", field(parts.hour_and_minute, 0), 23),
        ("minutes", field(parts.hour_and_minute, 3), 59),
        ("seconds", field(parts.second, 0), 59),
        ("a zone's hours", field(&zone, 1), 23),
        ("a zone's minutes", field(&zone, 3), 59),
    ];
    fields
        .iter()
        .find(|(_, typed, most)| typed > most)
        .map(|(name, _, most)| format!("{name} run from 00 to {most}"))
}
