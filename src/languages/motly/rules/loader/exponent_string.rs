use super::{Context, Diagnostic, Edit, Rule, ValueKind, code, rule};
use crate::languages::motly::syntax::{literal, slips};

rule! {
    /// The loader refuses a bare string that starts with digits and an `e`.
    ///
    /// It takes the `e` of `3em` for an exponent and gives a syntax error. `3px` is a string to
    /// both readers. The safe fix adds quotes.
    "loader-exponent-string": Error, Loader,
    bad: "margin = 3em",
    good: "margin = \"3em\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.check_values(|statement, value| {
        let is_digit = |c: char| c.is_ascii_digit();
        let after_digits = (matches!(value.kind, ValueKind::Bare)
            && value.raw.starts_with(is_digit))
        .then(|| value.raw.trim_start_matches(is_digit))?;
        after_digits.strip_prefix(['e', 'E']).filter(|exponent| !exponent.starts_with(is_digit))?;
        let quoted = literal::quote(value.raw);
        let finding = Diagnostic::new(
            value.span,
            format!(
                "the loader reads {} as a broken number, and gives a syntax error",
                code(value.raw)
            ),
        )
        .with_help(format!("quote it: {}", code(&quoted)));
        // Quoting the first word alone would hide that more were meant, or that it is a key.
        Some(
            if context.is_cut_short(value.span) || slips::takes_next_key(context.text, statement) {
                finding
            } else {
                finding.with_safe_fix("quote it", [Edit::replace(value.span, quoted)])
            },
        )
    })
}
