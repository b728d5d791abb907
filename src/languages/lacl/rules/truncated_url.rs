use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::lacl::syntax::{Document, Line, Role};
use crate::text::{Edit, Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-truncated-url",
    severity: Severity::Warning,
    scope: Scope::Lint,
    summary: "A `//` cuts a URL short.",
    explanation: "\
A comment starts at any `//` outside the quotes of an expression, so the value is only the scheme
and its colon. `motly fmt` leaves such a line as it is.

The unsafe fix makes the field a quoted expression. A list cannot hold a URL at all.",
    companions: &[],
    bad: "\
home = https://example.org
",
    good: "\
home := \"https://example.org\"
",
};

pub fn check(document: &Document, findings: &mut Findings) {
    for line in &document.lines {
        let Some((value, whole)) = cut_url(document.text, line) else { continue };
        findings.add(&RULE, whole, |text| {
            let finding = Diagnostic::new(
                whole,
                format!("`//` starts a comment, so this value is only {}", code(value.of(text))),
            );
            let operator = line.tokens[line.tokens.len() - 2];
            if operator.role == Role::Bullet {
                return finding
                    .with_help("a list cannot hold `//`: use fields, as in `name := \"text\"`");
            }
            let quoted =
                format!(":= \"{}\"", whole.of(text).replace('\\', "\\\\").replace('"', "\\\""));
            let name_end = line.tokens[line.tokens.len() - 3].span.end();
            let edit = Edit::replace(Span::new(name_end, whole.end()), format!(" {quoted}"));
            finding
                .with_help(format!("quote it in an expression: {}", code(&quoted)))
                .with_unsafe_fix("quote the URL", [edit])
        });
    }
}

/// The value as LACL reads it, and as it was meant: up to a comment that stands apart.
pub fn cut_url(text: &str, line: &Line) -> Option<(Span, Span)> {
    let (value, comment) = line.cut_value()?;
    let has_scheme =
        value.of(text).strip_suffix(':')?.ends_with(|c: char| c.is_ascii_alphanumeric());
    let rest = comment.of(text);
    let end = [" //", "\t//"].iter().filter_map(|gap| rest.find(gap)).min().unwrap_or(rest.len());
    let goes_on = rest[2..].starts_with(|c: char| !c.is_whitespace());
    (has_scheme && goes_on)
        .then(|| (value, Span::new(value.start(), comment.start() + rest[..end].trim_end().len())))
}
