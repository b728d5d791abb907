//! Counts of a run's findings.

use std::collections::BTreeMap;

use serde_json::json;

use super::Arguments;
use crate::cli::batch::Mode;
use crate::diagnostic::{Diagnostic, Severity};
use crate::report::{FileReport, Format, json_text};
use crate::text::plural;

/// A row for each rule and severity, the most frequent first.
pub fn statistics(reports: &[FileReport], format: Format) -> String {
    let mut counts: BTreeMap<(&str, Severity), [usize; 3]> = BTreeMap::new();
    for finding in reports.iter().flat_map(|report| &report.diagnostics) {
        let [all, safe, guessed] = counts.entry((finding.rule, finding.severity)).or_default();
        *all += finding.count();
        *safe += usize::from(finding.fix.as_ref().is_some_and(|fix| fix.is_safe));
        *guessed += usize::from(finding.fix.as_ref().is_some_and(|fix| !fix.is_safe));
    }
    let mut rows = Vec::from_iter(counts);
    rows.sort_by_key(|&(_, [all, ..])| std::cmp::Reverse(all));
    if format == Format::Json {
        let rows = rows.iter().map(|((rule, severity), [all, safe, guessed])| {
            json!({ "rule": rule, "severity": severity.name(), "count": all, "safe_fixes": safe, "unsafe_fixes": guessed })
        });
        return json_text(&Vec::from_iter(rows));
    }
    let digits = rows.first().map_or(0, |(_, [most, ..])| most.to_string().len());
    let width = rows.iter().map(|((rule, _), _)| rule.len()).max().unwrap_or(0);
    let lines = rows.iter().map(|&((rule, severity), [all, safe, guessed])| {
        let fixes = [(safe, "--fix"), (guessed, "--unsafe-fixes")]
            .into_iter()
            .filter(|&(count, _)| count > 0);
        let fixes =
            Vec::from_iter(fixes.map(|(count, flag)| format!("{count} fixable with {flag}")));
        let line =
            format!("{all:digits$}  {:7}  {rule:width$}  {}", severity.name(), fixes.join(", "));
        format!("{}\n", line.trim_end())
    });
    lines.collect()
}

/// The parts of the summary line.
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
    let counts = [(errors, "error"), (count(|_| true) - errors, "warning")];
    let mut parts: Vec<String> = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|&(count, noun)| plural(count, noun))
        .collect();
    if parts.is_empty() {
        parts.push("no findings".to_owned());
    }
    parts[0] = format!("{} checked: {}", plural(checked, "file"), parts[0]);
    if fixes > 0 && arguments.add_ignores {
        let verb = if arguments.diff { "to suppress" } else { "suppressed" };
        parts.push(format!("{} {verb}", plural(fixes, "finding")));
    } else if fixes > 0 {
        parts.push(format!(
            "{} {}",
            plural(fixes, "fix"),
            if arguments.diff { "to apply" } else { "applied" }
        ));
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
