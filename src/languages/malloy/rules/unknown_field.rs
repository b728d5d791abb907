use super::{Context, Diagnostic, Rule, Tag, Tagged, code, rule};
use crate::languages::malloy::structure::{Object, Role};
use crate::languages::malloy::tags::{Level, forms};
use crate::languages::motly::schema::Scalar;
use crate::text::either;

rule! {
    /// A tag names a field that the view does not output.
    ///
    /// For a chart's `x`, `y` and `series`, the renderer shows an error. It passes over a wrong
    /// `link.field`, `image.alt.field`, `pivot.dimensions`, `comparison_field` or `sparkline`, so those
    /// are warnings. A view is left alone if `*`, a refinement or an import that cannot be followed may
    /// add the field.
    ///
    /// The unsafe fix uses a near name, if there is one.
    "unknown-field": Error, Lint,
    bad: "\
# bar_chart { x=bran }
run: sales -> { group_by: brand aggregate: total }",
    good: "\
# bar_chart { x=brand }
run: sales -> { group_by: brand aggregate: total }",
}

/// The keys that name a field beside the one that they are on.
const SIBLING_KEYS: [&[&str]; 4] = [
    &["link", "field"],
    &["image", "alt", "field"],
    &["big_value", "comparison_field"],
    &["big_value", "sparkline"],
];
const MAX_LISTED: usize = 8;

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_rendered(|on| wrong_names(context, on))
}

fn wrong_names(context: &Context, on: Tagged) -> Vec<Diagnostic> {
    let chart = forms::chart(on.tags);
    let channels = ["x", "y", "series"].iter().filter_map(|key| chart?.get(key));
    let channels = channels.flat_map(Tag::items).filter_map(|it| missing(context, it, &[on]));

    let at = |path: &[&str]| path.iter().try_fold(on.tags.root(), |tag, key| tag.get(key));
    let pivoted = at(&["pivot", "dimensions"]).into_iter().flat_map(Tag::items);
    let pivoted = pivoted.filter_map(|it| missing(context, it, &[on]));
    let holders: Option<Vec<Tagged>> =
        on.object.holders.iter().map(|&id| context.tagged(id)).collect();
    let siblings = SIBLING_KEYS.iter().filter_map(|path| at(path)).filter(|it| is_plain_name(*it));
    let siblings = siblings.filter_map(|it| missing(context, it, holders.as_ref()?));
    channels.chain(pivoted.chain(siblings).map(|finding| finding.mild_if(true))).collect()
}

/// With `/` or `..`, it is a path to a field of an outer view.
fn is_plain_name(key: Tag) -> bool {
    key.text().is_some_and(|name| !name.contains(['/', '.']))
}

/// Whether it is drawn as it stands. A named view without dimensions or measures is a part.
fn is_whole(context: &Context, view: Tagged) -> bool {
    let fields = view.object.output.iter().flat_map(|output| &output.fields);
    let has = |role: Role| fields.clone().any(|&id| context.object(id).role == role);
    let is_cards = || forms::drawn_as(view.tags, &["big_value"]).is_some();
    view.object.is_final() || (has(Role::Measure) && (has(Role::Dimension) || is_cards()))
}

/// `None` if there may be more.
fn field_names<'c>(context: &Context<'c>, view: &Object) -> Option<Vec<&'c str>> {
    let output = view.output.as_ref().filter(|it| !it.is_open)?;
    Some(output.fields.iter().map(|&id| &*context.object(id).name).collect())
}

/// The finding, if the views are known, none of them has the field, and one is whole.
fn missing(context: &Context, key: Tag, views: &[Tagged]) -> Option<Diagnostic> {
    let name = key.text()?;
    let mut views = views.iter().filter(|it| !it.object.is_refined);
    let lacks_it =
        |it: &Tagged| field_names(context, it.object).is_some_and(|it| !it.contains(&&*name));
    if !views.clone().all(lacks_it) {
        return None;
    }
    let view = views.find(|&&it| is_whole(context, it))?.object;
    let fields = field_names(context, view)?;
    let near = context.speller.nearest(&name, fields.iter().copied());
    let listed = fields.iter().take(MAX_LISTED).map(|it| code(it));
    let more = (fields.len() > MAX_LISTED).then(|| "another of its fields".to_owned());
    let mut finding = Diagnostic::new(
        key.value_span(),
        format!("{} outputs no field {}", view.described(), code(&name)),
    )
    .with_related(view.head, "the tag applies to this");
    finding.help = (!fields.is_empty()).then(|| format!("write {}", either(listed.chain(more))));
    // Others may have the same tag, and a field of that very name.
    let typed = (key.level() == Level::Own).then(|| key.value_span());
    Some(finding.did_you_mean_at(typed, near.map(|it| Scalar::String(it.to_owned()).spelt())))
}
