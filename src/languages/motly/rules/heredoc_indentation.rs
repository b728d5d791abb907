use super::{Context, Diagnostic, Edit, Rule, Span, ValueKind, code, rule};
use crate::languages::motly::syntax::heredoc::{Heredoc, Line};

rule! {
    /// A heredoc line is indented less than the first.
    ///
    /// Every line loses as many characters of indentation as the first one has. When a line has
    /// fewer, motly strips only white space, but the loader cuts into the text. `motly fmt` leaves
    /// such a heredoc as it is.
    ///
    /// The unsafe fix indents the line to match, which keeps the value that motly reads.
    "heredoc-indentation": Error, Lint,
    bad: "\
query = <<<
    SELECT 1
  FROM t
>>>",
    good: "\
query = <<<
  SELECT 1
  FROM t
>>>",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.check_values(|_, value| {
        let heredoc = matches!(value.kind, ValueKind::Heredoc)
            .then(|| Heredoc::new(value.raw))
            .filter(|heredoc| !heredoc.is_inline)?;
        let (first, short) = (heredoc.first_line()?, heredoc.under_indented_lines().next()?);
        let indent =
            |line: Line| Span::sized(value.span.start() + line.offset, line.indent().len());
        let content =
            |line: Line| Span::new(indent(line).end(), indent(line).start() + line.text.len());
        let lost: String =
            short.text.chars().take(heredoc.baseline()).skip(short.indent().len()).collect();
        let label = if short.text.chars().count() < heredoc.baseline() {
            "the loader keeps its indentation".to_owned()
        } else {
            format!("the loader cuts off {}", code(&lost))
        };
        let edits: Vec<Edit> = heredoc
            .under_indented_lines()
            .map(|line| Edit::replace(indent(line), first.indent()))
            .collect();
        Some(
            Diagnostic::new(content(short), "this heredoc line is indented less than the first")
                .labelled(label)
                .with_related(content(first), "this line sets the indentation")
                .with_help("indent every line at least as far as the first")
                .with_unsafe_fix("indent the line", edits),
        )
    })
}
