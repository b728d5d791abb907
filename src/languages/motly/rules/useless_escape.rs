use super::{Context, Diagnostic, Edit, Rule, Span, code, rule};
use crate::engine::Capped;
use crate::languages::motly::syntax::literal::{self, Escape};

rule! {
    /// A backslash is dropped from a string.
    ///
    /// In double quotes and backticks, a backslash that starts no known escape disappears: `"^\d+"`
    /// is `^d+`, and `"C:\Users"` is `C:Users`. Single quotes keep every backslash. A backslash
    /// before a quote, a `/` or a line break is not reported.
    ///
    /// The unsafe fix keeps the backslashes: it uses single quotes where that is enough, and
    /// otherwise doubles them.
    "useless-escape": Warning, Lint,
    bad: "pattern = \"^\\d+\"\n",
    good: "pattern = '^\\d+'\n",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context
        .escaped_texts()
        .filter_map(|(span, quotes)| check_text(span.of(context.text), span, quotes))
        .capped()
}

fn is_useless(escape: Escape) -> bool {
    matches!(escape, Escape::Literal(character) if !"\\\"'`/\r\n".contains(character))
}

fn check_text(raw: &str, span: Span, quotes: usize) -> Option<Diagnostic> {
    let inner = &raw[quotes..raw.len() - quotes];
    let useless: Vec<Span> = literal::escapes(inner)
        .filter(|&(_, escape)| is_useless(escape))
        .map(|(range, _)| Span::sized(span.start() + quotes + range.start, range.len()))
        .collect();
    let first = *useless.first()?;
    let typed = &raw[first.start() - span.start()..first.end() - span.start()];
    let finding = Diagnostic::new(
        first,
        format!("{} is no escape, so its backslash is dropped", code(typed)),
    )
    .labelled(format!("the text reads as {}", code(&literal::unescape(inner, true))));
    // In a Windows path, the `\t` of `C:\Users\tom` is no more an escape than the `\U` is.
    let is_drive_path = matches!(inner.as_bytes(), [drive, b':', b'\\', ..] if drive.is_ascii_alphabetic())
        && !inner.contains("\\\\");
    let has_no_real_escape = literal::escapes(inner).all(|(_, escape)| is_useless(escape));
    if raw.starts_with('"')
        && !inner.contains('\'')
        && !inner.contains("\\\"")
        && !inner.contains(['\r', '\n'])
        && (has_no_real_escape || is_drive_path)
    {
        let single = format!("{0}{inner}{0}", "'".repeat(quotes));
        return Some(
            finding
                .with_help(format!("use single quotes: {}", code(&single)))
                .with_unsafe_fix("use single quotes", [Edit::replace(span, single)]),
        );
    }
    let edits: Vec<Edit> =
        useless.iter().map(|escape| Edit::insert(escape.start(), "\\")).collect();
    Some(
        finding
            .with_help("write `\\\\` for a backslash")
            .with_unsafe_fix("double the backslashes", edits),
    )
}
