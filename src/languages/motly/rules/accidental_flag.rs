use super::{Context, Diagnostic, Rule, Span, code, literal, rule};
use crate::engine::Capped;
use crate::languages::motly::syntax::{RunOn, Statement, run_span};

rule! {
    /// Words after a bare value become flags.
    ///
    /// A bare value ends at the first space, so `label = Total Sales` sets `label` to `Total` and
    /// defines a flag `Sales`. In the same way `1,000` is the number 1 and a flag `000`.
    ///
    /// Only a flag exactly one space after a bare string or number is reported. To put a real flag
    /// there, use two spaces or a new line. The unsafe fix quotes the words, or joins the digits.
    "accidental-flag": Warning, Lint,
    bad: "label = Total Sales",
    good: "label = \"Total Sales\"\nchart { size = large  stacked }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.runs.iter().filter_map(|run| check_run(context.text, run)).capped()
}

pub fn check_run(text: &str, run: &[Statement]) -> Option<Diagnostic> {
    let (head, flags) = run.split_first()?;
    if flags.iter().any(|flag| flag.run_on == Some(RunOn::Hyphen)) {
        return None;
    }
    let value = head.value()?;
    let span = Span::new(value.span.start(), run_span(run).end());
    let extra = code(run_span(flags).of(text));
    let finding = Diagnostic::new(
        span,
        format!("{} is set to {} alone", code(head.name_span().of(text)), code(value.raw)),
    )
    .labelled(if flags.len() == 1 {
        format!("{extra} is a separate flag")
    } else {
        format!("{extra} are separate flags")
    });
    let digits = span.of(text).replace(',', "");
    Some(match literal::is_number(&digits) {
        true => finding.suggesting("join the digits", &digits),
        false => finding.suggesting("quote the whole text", &literal::quote(span.of(text))),
    })
}
