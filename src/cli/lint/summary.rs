//! The line that ends a run.

use super::arguments::Arguments;
use crate::cli::delivery::Mode;
use crate::diagnostic::Diagnostic;
use crate::text::plural;

pub fn parts(
    arguments: &Arguments,
    checked: usize,
    fixes: usize,
    findings: &[&Diagnostic],
) -> Vec<String> {
    let count = |test: fn(&Diagnostic) -> bool| -> usize {
        findings.iter().filter(|finding| test(finding)).map(|finding| finding.count()).sum()
    };
    let errors = count(Diagnostic::is_error);
    let warnings = count(|finding| !finding.is_error());
    let mut parts = Vec::new();
    if errors > 0 {
        parts.push(plural(errors, "error"));
    }
    if warnings > 0 {
        parts.push(plural(warnings, "warning"));
    }
    if parts.is_empty() {
        parts.push("no findings".to_owned());
    }
    parts[0] = format!("{} checked: {}", plural(checked, "file"), parts[0]);
    if fixes > 0 && arguments.add_ignores {
        let verb = if arguments.diff { "to suppress" } else { "suppressed" };
        parts.push(format!("{} {verb}", plural(fixes, "finding")));
    } else if fixes > 0 {
        let verb = if arguments.diff { "to apply" } else { "applied" };
        parts.push(format!("{} {verb}", plural(fixes, "fix")));
    }
    let safe = count(|finding| finding.fix.as_ref().is_some_and(|fix| fix.is_safe));
    let guessed = count(|finding| finding.fix.is_some()) - safe;
    if safe > 0 && arguments.mode() == Mode::Check {
        parts.push(format!("{safe} fixable with --fix"));
    }
    if guessed > 0 && !arguments.unsafe_fixes {
        parts.push(format!("{guessed} fixable with --unsafe-fixes"));
    }
    parts
}
