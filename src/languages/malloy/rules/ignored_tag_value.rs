use super::{Context, Diagnostic, FlawKind, Rule, flag_set_to_false, invalid_tag_value, rule};

rule! {
    /// A tag's value is not one that its reader takes.
    ///
    /// The reader goes on with its default, or with a meaningless result: `number="%.2f"` is not a
    /// spreadsheet format, and `currency=eur2x` shows dollars. The unsafe fix uses a near value, if
    /// there is one.
    "ignored-tag-value": Warning, Lint,
    bad: "\
# bar_chart { size=large }
run: sales -> { group_by: brand aggregate: total }",
    good: "\
# bar_chart { size=lg }
run: sales -> { group_by: brand aggregate: total }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_flaw(|flaw| {
        let FlawKind::Value(expected) = &flaw.kind else { return None };
        let has_own_rule = invalid_tag_value::is_refused(flaw) || flag_set_to_false::applies(flaw);
        (!has_own_rule).then(|| invalid_tag_value::finding(flaw, "does not understand", expected))
    })
}
