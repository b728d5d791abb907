use super::{Context, Diagnostic, Rule, Tag, Tagged, rule};
use crate::languages::malloy::structure::Role;
use crate::languages::motly::syntax::{ValueKind, literal};

rule! {
    /// A `#@ persist` or `#@ preaggregate` cannot work as written.
    ///
    /// Publisher refuses a table's `name` without quotes, and a `preaggregate` without a `grain`. Both
    /// are checked only in its packages. The unsafe fix adds the quotes.
    ///
    /// Without `##! experimental.persistence` in the file or in one that it imports, nothing is
    /// persisted. That is a warning.
    "invalid-persist": Error, Lint,
    companions: &[("publisher.json", "{ \"name\": \"shop\" }")],
    bad: "\
##! experimental.persistence
#@ persist name=daily
source: daily is sales -> by_day",
    good: "\
##! experimental.persistence
#@ persist name=\"daily\"
source: daily is sales -> by_day",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut all = context.tags.distinct.iter().chain(&context.tags.imported);
    let is_allowed = context.has_unseen_import || all.any(allows_persistence);
    let mut findings = Vec::new();
    for &Tagged { object, tags } in context.tags.distinct.iter().filter(|it| it.tags.route == "@") {
        let persist = tags.get("persist").filter(|_| object.role == Role::Source);
        findings.extend(persist.filter(|_| !is_allowed).map(|persist| {
            Diagnostic::new(
                persist.span(),
                "nothing is persisted unless the file turns that experiment on",
            )
            .with_help("add `##! experimental.persistence`")
            .mild_if(true)
        }));
        if context.options.apps.publisher {
            findings.extend(persist.and(tags.get("name")).and_then(unquoted_name));
            findings.extend(tags.get("preaggregate").and_then(without_grain));
        }
    }
    context.distinct(findings.into_iter())
}

fn allows_persistence(Tagged { object, tags }: &Tagged) -> bool {
    let is_named = || tags.get("experimental").is_some_and(|it| it.get("persistence").is_some());
    object.role == Role::Model && tags.route == "!" && (tags.is_open || is_named())
}

fn unquoted_name(name: Tag) -> Option<Diagnostic> {
    let value = name.value().filter(|it| matches!(it.kind, ValueKind::Bare | ValueKind::Number))?;
    let finding =
        Diagnostic::new(name.value_span(), "Publisher refuses a table's name that has no quotes");
    Some(finding.correcting_to(&literal::quote(value.raw)))
}

fn without_grain(rollup: Tag) -> Option<Diagnostic> {
    let grain = rollup.get("grain").or(rollup.set.get("grain")).and_then(Tag::text);
    grain.is_none_or(|grain| grain.trim().is_empty()).then(|| {
        Diagnostic::new(rollup.span(), "Publisher refuses a `preaggregate` that has no `grain`")
            .with_help("name its dimensions on the same line, as in `grain=\"brand, region\"`")
    })
}
