use super::{Context, Diagnostic, Rule, Span, code, rule};
use crate::engine::Capped;
use crate::languages::lacl::syntax::{Line, Role};
use crate::text::Edit;

rule! {
    /// A `//` cuts a URL short.
    ///
    /// A comment starts at any `//` outside the quotes of an expression, so the value is only the
    /// scheme and its colon. `motly fmt` leaves such a line as it is.
    ///
    /// The unsafe fix makes the field a quoted expression. A list cannot hold a URL at all.
    "lacl-truncated-url": Warning, Doubt,
    bad: "home = https://example.org",
    good: "home := \"https://example.org\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.document.lines.iter().filter_map(|line| check_line(context.text, line)).capped()
}

fn check_line(text: &str, line: &Line) -> Option<Diagnostic> {
    let (value, whole) = line.cut_url(text)?;
    let message = format!("`//` starts a comment, so this value is only {}", code(value.of(text)));
    let finding = Diagnostic::new(whole, message);
    if line.tokens[line.tokens.len() - 2].role == Role::Bullet {
        return Some(
            finding.with_help("a list cannot hold `//`: use fields, as in `name := \"text\"`"),
        );
    }
    let quoted = format!(":= \"{}\"", whole.of(text).replace('\\', "\\\\").replace('"', "\\\""));
    let name_end = line.tokens[line.tokens.len() - 3].span.end();
    let edit = Edit::replace(Span::new(name_end, whole.end()), format!(" {quoted}"));
    let help = format!("quote it in an expression: {}", code(&quoted));
    Some(finding.with_help(help).with_unsafe_fix("quote the URL", [edit]))
}
