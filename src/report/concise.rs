use anstyle::{AnsiColor, Style};

use super::Finding;
use crate::text::visible;

pub fn render(finding: Finding, is_coloured: bool) -> String {
    let diagnostic = finding.diagnostic;
    let colour = if diagnostic.is_error() { AnsiColor::Red } else { AnsiColor::Yellow };
    let style = if is_coloured { colour.on_default().bold() } else { Style::new() };
    let (severity, rule) = (diagnostic.severity.name(), diagnostic.rule);
    format!(
        "{}: {style}{severity}[{rule}]{style:#}: {}\n",
        finding.region(),
        visible(&finding.summary())
    )
}

/// Its place and rule alone, since a message may quote the file.
pub fn render_without_message(finding: Finding) -> String {
    let diagnostic = finding.diagnostic;
    format!("{}: {}[{}]\n", finding.region(), diagnostic.severity.name(), diagnostic.rule)
}
