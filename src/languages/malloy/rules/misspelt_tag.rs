use super::{Context, Diagnostic, FlawKind, Rule, rule};
use crate::languages::motly::syntax::literal::spell_name;

rule! {
    /// A tag or a key is a near miss of one that is read.
    ///
    /// Malloy's tools pass over names that they do not know, so the chart just goes missing. A close
    /// miss is a different case or underscore, or one wrong letter (two in a long name) after the same
    /// first letter. The tags in `malloy.tags` count as known.
    ///
    /// The unsafe fix uses the known name.
    "misspelt-tag": Warning, Lint,
    bad: "\
# bar_chrat
view: by_brand is { group_by: brand }",
    good: "\
# bar_chart
view: by_brand is { group_by: brand }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_flaw(|flaw| {
        let FlawKind::Misspelt(meant) = flaw.kind else { return None };
        let message = format!("{} does not know {}", flaw.reader, flaw.tag.shown());
        let typed = Some(flaw.tag.span()).filter(|_| !flaw.tag.is_copy());
        Some(
            Diagnostic::new(flaw.tag.span(), message)
                .did_you_mean_at(typed, Some(spell_name(meant))),
        )
    })
}
