use super::{Context, Diagnostic, Flaw, FlawKind, Rule, Tag, code, rule};
use crate::languages::malloy::vocabulary::{Expected, RENDERER};
use crate::languages::motly::model::show_path;
use crate::languages::motly::syntax::ValueKind;

rule! {
    /// The renderer refuses a tag's value.
    ///
    /// It shows an error in place of the field. The unsafe fix uses a near value, if there is one, or
    /// puts quotes round a `number` format.
    "invalid-tag-value": Error, Lint,
    bad: "\
# duration=second
measure: wait is delay.avg()",
    good: "\
# duration=seconds
measure: wait is delay.avg()",
}

/// The values that the renderer checks. It passes over a wrong one anywhere else.
const CHECKED: [&str; 13] = [
    "bar_chart.mode",
    "big_value.comparison_format",
    "big_value.size",
    "colspan",
    "column.word_break",
    "dashboard.columns",
    "dashboard.gap",
    "duration",
    "line_chart.mode",
    "number.scale",
    "number.suffix",
    "viz",
    "viz.mode",
];
const CURRENCIES: [&str; 4] = ["usd", "eur", "gbp", "pound"];
/// What people write for a unit of time.
const SHORT_UNITS: [(&str, &str); 8] = [
    ("ns", "nanoseconds"),
    ("us", "microseconds"),
    ("ms", "milliseconds"),
    ("s", "seconds"),
    ("sec", "seconds"),
    ("min", "minutes"),
    ("h", "hours"),
    ("d", "days"),
];

fn check(context: &Context) -> Vec<Diagnostic> {
    let refused = context.each_flaw(|flaw| match &flaw.kind {
        FlawKind::Value(expected) if is_refused(flaw) => Some(finding(flaw, "refuses", expected)),
        _ => None,
    });
    let formats =
        context.tags.distinct.iter().filter(|it| it.tags.route.is_empty() && !context.is_legacy);
    let formats = formats.filter_map(|&tagged| context.renderer_tag(tagged, "number"));
    context.distinct(refused.into_iter().chain(formats.filter_map(unquoted_format)))
}

pub fn is_refused(&Flaw { tag, reader, .. }: &Flaw) -> bool {
    let path = show_path(&tag.path());
    let is_checked = |text: &str| match &*path {
        "currency" => !CURRENCIES.iter().any(|code| text.to_lowercase().starts_with(code)),
        // What is no number at all counts as absent there.
        "dashboard.columns" | "dashboard.gap" => tag.number().is_some(),
        path => CHECKED.contains(&path),
    };
    reader == RENDERER && tag.text().map_or(path == "colspan", |text| is_checked(&text))
}

pub fn finding(&Flaw { tag, reader, .. }: &Flaw, verb: &str, expected: &Expected) -> Diagnostic {
    let message = match tag.value() {
        Some(value) => format!("{reader} {verb} {} for {}", code(value.raw), tag.shown()),
        None => format!("{} needs a value", tag.shown()),
    };
    let finding = Diagnostic::new(tag.value_span(), message);
    if expected.is_flag() {
        return finding.with_help(format!("{} takes no value", tag.shown()));
    }
    let words = || expected.words.iter().map(String::as_str);
    let near = tag.text().and_then(|typed| {
        let unit = SHORT_UNITS.iter().find(|(short, _)| *short == typed).map(|&(_, unit)| unit);
        let chart = typed.strip_suffix("_chart");
        let listed = words().find(|&word| Some(word) == unit || Some(word) == chart);
        listed.or_else(|| crate::text::nearest(&typed, words()))
    });
    finding.with_help(format!("write {}", expected.phrase())).did_you_mean(near)
}

fn unquoted_format(format: Tag) -> Option<Diagnostic> {
    let value = format.value().filter(|value| matches!(value.kind, ValueKind::Number))?;
    let finding = Diagnostic::new(
        format.value_span(),
        "the renderer refuses a `number` format that has no quotes",
    );
    Some(finding.correcting_to(&format!("\"{}\"", value.raw)))
}
