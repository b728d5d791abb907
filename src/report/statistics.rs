//! How many findings each rule has.

use std::collections::BTreeMap;

use serde_json::json;

use super::format::Format;
use super::{FileReport, json};
use crate::diagnostic::Severity;

#[derive(Default)]
struct Counts {
    findings: usize,
    safe_fixes: usize,
    unsafe_fixes: usize,
}

type Row = ((&'static str, Severity), Counts);

/// A row for each rule and severity, the most frequent first.
pub fn render(reports: &[FileReport], format: Format) -> String {
    let mut counts: BTreeMap<_, Counts> = BTreeMap::new();
    for finding in reports.iter().flat_map(|report| &report.diagnostics) {
        let counts = counts.entry((finding.rule, finding.severity)).or_default();
        counts.findings += finding.count();
        match &finding.fix {
            Some(fix) if fix.is_safe => counts.safe_fixes += 1,
            Some(_) => counts.unsafe_fixes += 1,
            None => {}
        }
    }
    let mut rows: Vec<Row> = counts.into_iter().collect();
    rows.sort_by_key(|(_, counts)| std::cmp::Reverse(counts.findings));
    if format == Format::Json { as_json(&rows) } else { as_table(&rows) }
}

fn as_json(rows: &[Row]) -> String {
    let object = |((rule, severity), counts): &Row| {
        json!({
            "rule": rule,
            "severity": severity.name(),
            "count": counts.findings,
            "safe_fixes": counts.safe_fixes,
            "unsafe_fixes": counts.unsafe_fixes,
        })
    };
    json::to_text(&Vec::from_iter(rows.iter().map(object)))
}

fn as_table(rows: &[Row]) -> String {
    let digits = rows.first().map_or(0, |(_, most)| most.findings.to_string().len());
    let width = rows.iter().map(|((rule, _), _)| rule.len()).max().unwrap_or(0);
    let mut table = String::new();
    for ((rule, severity), counts) in rows {
        let mut fixes = Vec::new();
        for (count, flag) in [(counts.safe_fixes, "--fix"), (counts.unsafe_fixes, "--unsafe-fixes")]
        {
            if count > 0 {
                fixes.push(format!("{count} fixable with {flag}"));
            }
        }
        let (count, severity, fixes) = (counts.findings, severity.name(), fixes.join(", "));
        table += format!("{count:digits$}  {severity:7}  {rule:width$}  {fixes}").trim_end();
        table.push('\n');
    }
    table
}
