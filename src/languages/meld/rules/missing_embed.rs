use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::code;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "meld-missing-embed",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "An embedded file does not exist.",
        explanation: "\
A path that holds a `{{variable}}` is known only when the file runs, and a URL is never fetched, so
neither is checked.",
        companions: &[("notes.md", "# Notes\n")],
        bad: "\
@embed [nots.md]
",
        good: "\
@embed [notes.md]
",
    },
    check,
};

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.embeds.iter().filter_map(|(path, located)| {
        let message = format!("cannot embed {}: {}", code(path.raw), located.as_ref().err()?);
        Some(Diagnostic::new(path.span, message).with_help("correct the path, or create the file"))
    });
    findings.collect()
}
