use super::{Context, Diagnostic, Rule, code, rule};
use crate::languages::malloy::route::Route;
use crate::languages::malloy::tags;
use crate::languages::motly::syntax::{Name, RunOn, Statement};

rule! {
    /// A tag is a near miss of one that Malloy's renderer knows.
    ///
    /// The renderer passes over tags that it does not know, so the chart just goes missing.
    /// Applications define tags of their own, so only a close miss is reported: a different case or
    /// underscore, or one wrong letter (two in a long name) after the same first letter. The
    /// properties of tags such as `bar_chart` are checked in the same way.
    ///
    /// The unsafe fix uses the renderer's name.
    "misspelt-tag": Warning, Lint,
    bad: "# bar_chrat\nview: by_brand is { group_by: brand }",
    good: "# bar_chart my_own_tag\nview: by_brand is { group_by: brand }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_group(|route, document| {
        let tags = document
            .statements
            .iter()
            .filter(|it| route == Route::Renderer && it.run_on != Some(RunOn::Hyphen));
        tags.flat_map(check_tag).collect()
    })
}

fn check_tag(statement: &Statement) -> Vec<Diagnostic> {
    let Some((tag, rest)) = statement.path.split_first() else { return Vec::new() };
    let Some(known) = tags::properties_of(&tag.text) else {
        // A capitalised word after a value is more of that value.
        let is_text = statement.run_on.is_some() && tag.text.starts_with(char::is_uppercase);
        return near_miss(tag, tags::names()).filter(|_| !is_text).into_iter().collect();
    };
    let properties: Vec<&Name> = match rest.first() {
        Some(property) => vec![property],
        None => statement
            .properties()
            .iter()
            .filter(|property| property.run_on.is_none())
            .filter_map(|property| property.path.first())
            .collect(),
    };
    properties
        .into_iter()
        .filter_map(|property| near_miss(property, known.iter().copied()))
        .collect()
}

fn near_miss<'k>(name: &Name, mut known: impl Iterator<Item = &'k str>) -> Option<Diagnostic> {
    if tags::is_known(&name.text) || name.text.len() > 40 {
        return None;
    }
    let squash = |word: &str| word.to_lowercase().replace(['_', '-'], "");
    let typed = squash(&name.text);
    let meant = known.find(|tag| {
        let tag = squash(tag);
        let allowed = match tag.len().min(typed.len()) {
            0..=4 => 0,
            5..=8 => 1,
            _ => 2,
        };
        tag.len() > 1
            && typed.get(..1) == tag.get(..1)
            && strsim::osa_distance(&typed, &tag) <= allowed
    })?;
    let finding =
        Diagnostic::new(name.span, format!("the renderer does not know {}", code(&name.text)));
    Some(finding.did_you_mean(Some(meant)))
}
