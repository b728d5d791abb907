use super::{Context, Diagnostic, Rule, Span, ValueKind, rule};
use crate::languages::motly::syntax::heredoc::Heredoc;

rule! {
    /// The loader takes unusual white space in a heredoc for indentation.
    ///
    /// To motly, indentation is spaces and tabs. The loader also counts no-break spaces, form feeds
    /// and the like: it strips them from the first line, empties a line that holds nothing else,
    /// and lets them stand beside the closing `>>>`.
    "loader-heredoc-space": Error, Loader,
    bad: "\
text = <<<
   first
>>>",
    good: "text = \"\\u00A0first\\n\"\n",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.check_values(|_, value| {
        let heredoc = matches!(value.kind, ValueKind::Heredoc)
            .then(|| Heredoc::new(value.raw))
            .filter(|heredoc| !heredoc.is_inline)?;
        let first = heredoc.first_line()?.offset;
        let line = heredoc.lines().find(|line| {
            line.has_unusual_space()
                && (line.offset == first || matches!(line.trimmed_of_any_space(), "" | ">>>"))
        })?;
        Some(
            Diagnostic::new(
                Span::sized(value.span.start() + line.offset, line.text.len()),
                "the loader strips the unusual white space on this heredoc line",
            )
            .with_help("use spaces or tabs, or write the text in double quotes"),
        )
    })
}
