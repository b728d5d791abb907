use super::page_parts::{is_visible, suggesting, used_givens};
use super::{Context, Diagnostic, Rule, Tag, code, rule};
use crate::engine::Capped;
use crate::languages::malloy::cells;
use crate::languages::malloy::dashboards::Artifact;
use crate::languages::malloy::structure::Role;

rule! {
    /// A dashboard or a notebook needs a given that its file neither declares nor imports.
    ///
    /// Publisher then drops the starting value. If a tile or the query filters by the given, it shows
    /// no control, and the default applies. A Malloyyo project is not checked.
    ///
    /// The unsafe fix uses a near name for a starting value, if there is one.
    "missing-given": Warning, Lint,
    bad: "\
>>>malloy
given: REGION :: string is 'East'
## givens { REGOIN=West }",
    good: "\
>>>malloy
given: REGION :: string is 'East'
## givens { REGION=West }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    if context.options.apps.malloyyo {
        return Vec::new();
    }
    let page = context.page();
    let values = page.and_then(|it| it.key("givens")).or_else(|| notebook_values(context));
    let dropped =
        values.into_iter().flat_map(Tag::keys).filter_map(|it| dropped_value(context, it));
    let uncontrolled = page.into_iter().flat_map(|it| without_control(context, it));
    dropped.chain(uncontrolled).filter(|finding| context.is_in_place(finding)).capped()
}

fn notebook_values<'c>(context: &Context<'c>) -> Option<Tag<'c>> {
    let values = context.tagged(context.outline.model?)?.tags.get("givens")?;
    cells::of(context.text).is_notebook.then_some(values)
}

fn dropped_value(context: &Context, value: Tag) -> Option<Diagnostic> {
    if !context.outline.lacks_given(value.name()) {
        return None;
    }
    let message = format!("this file has no given {}, so its value is dropped", code(value.name()));
    let finding = Diagnostic::new(value.span(), message).with_help("declare it, or import it");
    Some(suggesting(
        finding,
        Some(value.span()),
        context.nearest(value.name(), Role::Given).as_deref(),
    ))
}

fn without_control(context: &Context, page: Artifact) -> Vec<Diagnostic> {
    let mut unseen = used_givens(context, page);
    unseen.retain(|(given, _)| is_visible(context, given) == Some(false));
    let findings = unseen.into_iter().map(|(given, user)| {
        let name = code(&context.outline.at(&given).name);
        Diagnostic::new(user, format!("this filters by the given {name}, which gets no control"))
            .with_related(context.outline.head_at(&given), "it is declared here")
            .with_help(format!("import {name} in this file"))
    });
    findings.collect()
}
