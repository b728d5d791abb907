use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::Capped;

rule! {
    /// An embedded file does not exist.
    ///
    /// A path that holds a `{{variable}}` is known only when the file runs, and a URL is never
    /// fetched, so neither is checked.
    "meld-missing-embed": Error, Lint,
    companions: &[("notes.md", "# Notes")],
    bad: "@embed [nots.md]",
    good: "@embed [notes.md]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.embeds.iter().filter_map(|(path, located)| {
        let message = format!("cannot embed {}: {}", code(path.raw), located.as_ref().err()?);
        Some(Diagnostic::new(path.span, message).with_help("correct the path, or create the file"))
    });
    findings.capped()
}
