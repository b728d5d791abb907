use super::{Context, Diagnostic, Flaw, FlawKind, Rule, rule};
use crate::languages::malloy::tags::says_no;

rule! {
    /// A flag is set to `false`, which turns it on.
    ///
    /// The reader asks only whether `hidden` or `stack` is there. Write `-stack`, which also
    /// removes an inherited flag. The unsafe fix does that, but not for `hidden`, where it would show
    /// data that is hidden today.
    "flag-set-to-false": Warning, Lint,
    bad: "\
# hidden=false
measure: total is price.sum()",
    good: "\
# -hidden
measure: total is price.sum()",
}

pub fn applies(flaw: &Flaw) -> bool {
    matches!(&flaw.kind, FlawKind::Value(expected) if expected.is_flag()) && says_no(flaw.tag)
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_flaw(|flaw| {
        let (tag, statement) = (flaw.tag, flaw.tag.statement().filter(|_| applies(flaw))?);
        let in_file = |span| tag.set.fragment.host_span(span);
        let message = format!("{} is on, whatever its value", tag.shown());
        let finding = Diagnostic::new(in_file(statement.head_span()), message);
        Some(match statement.block() {
            None => finding
                .correcting_to(&format!("-{}", in_file(statement.name_span()).of(context.text))),
            Some(_) => finding.with_help("to turn it off, remove it"),
        })
    })
}
