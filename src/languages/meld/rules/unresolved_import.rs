use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::Capped;
use crate::languages::meld::scope::Fault;

rule! {
    /// An imported file or name is missing.
    ///
    /// A file that cannot be read or does not parse is reported too. A path that holds a
    /// `{{variable}}` is known only when the file runs, and a URL is never fetched, so neither is
    /// checked.
    "meld-unresolved-import": Error, Lint,
    companions: &[("shared.meld", "@text team = \"Core\"")],
    bad: "@import [group] from [shared.meld]",
    good: "@import [team] from [shared.meld]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.scope.faults.iter().filter_map(|(span, fault)| {
        let (cause, help) = match fault {
            Fault::Unreadable(cause) => (cause.as_str(), "correct the path, or create the file"),
            Fault::DoesNotParse => ("it has syntax errors", "`motly lint` on that file shows them"),
            Fault::NoSuchName => {
                ("that file does not define it", "correct the name, or define it there")
            }
            Fault::Circular(_) | Fault::TooDeep => return None,
        };
        let message = format!("cannot import {}: {cause}", code(span.of(context.text)));
        Some(Diagnostic::new(*span, message).with_help(help))
    });
    findings.capped()
}
