//! JUnit XML: a suite for each file, and a failed case for each finding.

use std::fmt::Write;

use quick_xml::escape::escape;

use super::Finding;
use crate::text::visible;

/// XML 1.0 cannot hold control characters even as references, so they are spelt out.
fn xml(text: &str) -> String {
    escape(visible(text)).into_owned()
}

pub fn render<'r>(findings: impl Iterator<Item = Finding<'r>>) -> String {
    let findings: Vec<Finding> = findings.collect();
    let counts = |failures: usize| {
        format!(r#"tests="{}" failures="{failures}" errors="0""#, failures.max(1))
    };
    let mut report = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"motly\" {}>\n",
        counts(findings.len())
    );
    for suite in findings.chunk_by(|a, b| a.source().name == b.source().name) {
        let _ = writeln!(
            report,
            "  <testsuite name=\"{}\" {}>",
            xml(&suite[0].source().name),
            counts(suite.len())
        );
        report.extend(suite.iter().copied().map(case));
        report += "  </testsuite>\n";
    }
    if findings.is_empty() {
        // Some CI systems fail on a report without a case.
        let _ = writeln!(
            report,
            "  <testsuite name=\"motly\" {}>\n    <testcase name=\"no findings\" classname=\"motly\"/>\n  </testsuite>",
            counts(0)
        );
    }
    report + "</testsuites>\n"
}

fn case(finding: Finding) -> String {
    let (diagnostic, region) = (finding.diagnostic, finding.region());
    let (path, line, column) = (xml(region.path), region.start.line, region.start.column);
    let details: Vec<String> = finding.full_text().iter().map(|line| xml(line)).collect();
    format!(
        "    <testcase name=\"{} at {line}:{column}\" classname=\"{path}\" file=\"{path}\" line=\"{line}\">\n      \
         <failure type=\"{}\" message=\"{}\">{path}:{line}:{column}: {}</failure>\n    </testcase>\n",
        diagnostic.rule,
        diagnostic.severity.name(),
        xml(&finding.summary()),
        details.join("&#10;"),
    )
}
