use super::{Context, Diagnostic, Edit, Rule, Span, rule};
use crate::engine::Capped;
use crate::languages::motly::syntax::literal::{self, Escape};

rule! {
    /// The loader reads an escape differently.
    ///
    /// It gives a syntax error for a backslash before CRLF in a one-line string, where motly reads
    /// a line feed. And it keeps half of a `\uXXXX` surrogate pair, which is no character, where
    /// motly reads U+FFFD. The safe fix writes the line feed as `\n`.
    "loader-string-escape": Error, Loader,
    bad: "face = \"\\ud83d\"\n",
    good: "face = \"\\ud83d\\ude00\"\n",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.escaped_texts().flat_map(|(string, quotes)| {
        literal::escapes(string.of(context.text)).filter_map(move |(range, escape)| {
            let span = Span::sized(string.start() + range.start, range.len());
            match escape {
                Escape::LoneSurrogate => Some(
                    Diagnostic::new(
                        span,
                        "the loader keeps this half of a surrogate pair, which is no character",
                    )
                    .with_help("add the other half, or remove it"),
                ),
                Escape::CrLf if quotes == 1 => Some(
                    Diagnostic::new(
                        Span::sized(span.start(), 1),
                        "the loader gives a syntax error for a backslash before CRLF",
                    )
                    .with_help("write `\\n`")
                    .with_safe_fix("write `\\n`", [Edit::replace(span, "\\n")]),
                ),
                _ => None,
            }
        })
    });
    findings.capped()
}
