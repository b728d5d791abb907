use super::{Context, Diagnostic, Rule, rule};
use crate::engine::Capped;

rule! {
    /// A quote in brackets has its partner outside them.
    ///
    /// Meld's reader pairs it with the next quote of its kind, however far on, and swallows the
    /// closing bracket and all between. `motly fmt` leaves the rest of such a file as it is typed.
    "meld-unpaired-quote": Warning, Lint,
    bad: "@run [echo it's late]\nThat's all.",
    good: "@run [echo \"it's late\"]\nThat's all.",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.document.runaway_quotes().into_iter().map(|quote| {
        Diagnostic::new(quote, "Meld's reader pairs this quote with one beyond the closing bracket")
            .with_help("close it, or put it inside quotes of another kind")
    });
    findings.capped()
}
