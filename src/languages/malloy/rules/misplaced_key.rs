use super::{Context, Diagnostic, Edit, FlawKind, Rule, code, rule};

rule! {
    /// A key stands outside the braces of its tag.
    ///
    /// In `# bar_chart x=brand`, the `x` is a second tag, and the chart never sees it. The unsafe fix
    /// puts the tag's name and a dot before the key, which means the same as braces.
    "misplaced-key": Warning, Lint,
    bad: "\
# bar_chart x=brand
run: sales -> { group_by: brand aggregate: total }",
    good: "\
# bar_chart { x=brand }
run: sales -> { group_by: brand aggregate: total }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_flaw(|flaw| {
        let FlawKind::Outside(holder) = flaw.kind else { return None };
        let (key, span) = (flaw.tag.name(), flaw.tag.span());
        let value = flaw.tag.value().map(|value| format!("={}", value.raw)).unwrap_or_default();
        let chosen = holder.value().map(|value| format!("={}", value.raw)).unwrap_or_default();
        let braced = format!("{}{chosen} {{ {key}{value} }}", holder.name());
        let message =
            format!("{} stands outside {}, so it has no effect", code(key), holder.shown());
        let edit = Edit::insert(span.start(), format!("{}.", holder.name()));
        let finding = Diagnostic::new(span, message).with_help(format!("write {}", code(&braced)));
        Some(finding.with_unsafe_fix(&format!("make it a key of {}", holder.shown()), [edit]))
    })
}
