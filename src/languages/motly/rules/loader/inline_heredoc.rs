use super::{Context, Diagnostic, Edit, Rule, ValueKind, rule};
use crate::languages::motly::syntax::heredoc::Heredoc;
use crate::languages::motly::syntax::literal;

rule! {
    /// The loader refuses text on the line of `<<<`.
    ///
    /// It is a syntax error there. The safe fix writes the same value as a quoted string.
    "loader-inline-heredoc": Error, Loader,
    bad: "query = <<<SELECT 1>>>",
    good: "query = \"SELECT 1\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.check_values(|_, value| {
        let heredoc = matches!(value.kind, ValueKind::Heredoc)
            .then(|| Heredoc::new(value.raw))
            .filter(|heredoc| heredoc.is_inline)?;
        Some(
            Diagnostic::new(
                value.span,
                "the loader gives a syntax error for text on the line of `<<<`",
            )
            .with_help("use a quoted string, or start the text on the next line")
            .with_safe_fix(
                "use a quoted string",
                [Edit::replace(value.span, literal::quote(&heredoc.value()))],
            ),
        )
    })
}
