use super::{Context, Diagnostic, Edit, Rule, Span, rule};
use crate::text::BOM;

rule! {
    /// The loader refuses a byte-order mark.
    ///
    /// It reads plain UTF-8 only. `motly fmt` and the safe fix both rewrite the file that way.
    "loader-byte-order-mark": Error, Loader,
    bad: "\u{feff}port = 8080\n",
    good: "port = 8080",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let span = Span::sized(0, BOM.len());
    let finding = || {
        Diagnostic::new(span, "the loader gives a syntax error for this file's byte-order mark")
            .with_help("save the file as UTF-8 without a mark")
            .with_safe_fix("rewrite as plain UTF-8", [Edit::delete(span)])
    };
    context.text.starts_with(BOM).then(finding).into_iter().collect()
}
