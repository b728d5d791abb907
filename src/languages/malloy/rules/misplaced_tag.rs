use super::{Context, Diagnostic, Flaw, FlawKind, Rule, Tag, Tagged, rule};
use crate::engine::Capped;
use crate::languages::malloy::structure::Type;
use crate::languages::malloy::tags::forms;
use crate::languages::malloy::vocabulary::{Place, RENDERER};

rule! {
    /// The renderer refuses a tag on this sort of object.
    ///
    /// A chart needs a query, view or nest, and a format needs a field of the right type. A tag lands
    /// on what follows it, so one on the first line inside a query's braces is on its first field.
    /// motly knows a field's type only where its definition makes that plain.
    "misplaced-tag": Error, Lint,
    bad: "\
run: sales -> {
  # bar_chart
  group_by: brand
  aggregate: total
}",
    good: "\
# bar_chart
run: sales -> {
  group_by: brand
  aggregate: total
}",
}

const FOR_TABLE: &str = "move it above the `run:`, `query:`, `view:` or `nest:`";

pub fn is_refused(flaw: &Flaw) -> bool {
    let FlawKind::Elsewhere(meant) = flaw.kind else { return false };
    let is_field = |place: &Place| matches!(place, Place::Table | Place::Scalar);
    meant.reader == RENDERER
        && is_field(&meant.place)
        && flaw.on.tags.places.iter().all(is_field)
        && !["size", "theme"].contains(&meant.name)
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut findings = context.each_flaw(|flaw| {
        let (need, help) = match flaw.on.object.is_table() {
            true => (Place::Scalar.noun(), "move it above the field that it is meant for"),
            false => (Place::Table.noun(), FOR_TABLE),
        };
        (is_refused(flaw) && !context.is_legacy)
            .then(|| finding(flaw.on, flaw.tag, need, "").with_help(help))
    });
    findings.extend(context.each_rendered(|on| {
        let card = context.renderer_tag(on, "big_value").and_then(|it| big_value(context, on, it));
        wrong_types(context, on).into_iter().chain(card)
    }));
    findings
}

fn finding(on: Tagged, tag: Tag, need: &str, remark: &str) -> Diagnostic {
    let message =
        format!("{} needs {need}, but is on {}{remark}", tag.shown(), on.object.described());
    Diagnostic::new(tag.span(), message).with_related(on.object.head, "it is on this")
}

fn wrong_types<'c>(context: &Context<'c>, on: Tagged<'c>) -> Vec<Diagnostic> {
    let Some(actual) = on.object.value.noun() else { return Vec::new() };
    let formats = forms::formats(on.tags).into_iter().filter(|it| !context.declared.has(it.name()));
    let wrong = formats.filter_map(|tag| {
        let need = match (tag.name(), on.object.value) {
            ("link" | "image", Type::Text) | ("number", Type::Time | Type::Year) => return None,
            ("link" | "image", _) => "a string",
            (_, Type::Number) => return None,
            ("number", _) => "a number, date or time",
            _ => "a number",
        };
        Some(finding(on, tag, need, &format!(", which is {actual}")))
    });
    wrong.capped()
}

fn big_value(context: &Context, on: Tagged, tag: Tag) -> Option<Diagnostic> {
    let holders = || on.object.holders.iter().map(|&id| context.tagged(id));
    if !forms::is_for_card(tag) {
        // Where a field is used, it may yet get the keys of a card.
        let is_wrong = on.object.is_scalar() && holders().next().is_some();
        return is_wrong.then(|| finding(on, tag, Place::Table.noun(), "").with_help(FOR_TABLE));
    }
    let may_be_cards = |holder: Option<Tagged>| {
        holder.is_none_or(|it| it.tags.is_open || it.tags.has("big_value"))
    };
    let is_outside =
        holders().flatten().any(|it| it.object.is_final()) && !holders().any(may_be_cards);
    let key = tag.keys().find(|key| forms::CARD_KEYS.contains(&key.name()))?;
    let help = "write it on a measure of a view that has `# big_value`";
    (on.object.is_table() || is_outside)
        .then(|| finding(on, key, "a field inside a `big_value`", "").with_help(help))
}
