//! Workflow commands that GitHub Actions shows as annotations.

use super::Finding;

pub fn render(finding: Finding) -> String {
    let region = finding.region();
    let (start, end) = (region.start, region.end);
    // GitHub drops an annotation that has columns and spans lines.
    let columns = if start.line == end.line {
        format!(",col={},endColumn={}", start.column, end.column)
    } else {
        String::new()
    };
    format!(
        "::{} file={},line={},endLine={}{columns},title=motly ({})::{}\n",
        finding.diagnostic.severity.name(),
        crate::text::visible(&escape(region.path)).replace(':', "%3A").replace(',', "%2C"),
        start.line,
        end.line,
        finding.diagnostic.rule,
        // The job's log shows only the message.
        escape(&format!("{region}: {}", finding.full_text().join("\n"))),
    )
}

fn escape(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}
