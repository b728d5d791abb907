//! Which of an object's tags decides how the renderer shows it.

use super::{Tag, TagSet};

/// The strongest first. `viz`, `bar_chart` and `line_chart` come before them all.
const FORMS: [&str; 10] = [
    "combo_chart",
    "big_value",
    "scatter_chart",
    "shape_map",
    "segment_map",
    "dashboard",
    "list_detail",
    "list",
    "table",
    "transpose",
];
const FORMATS: [&str; 6] = ["image", "link", "currency", "percent", "duration", "number"];
/// With one of these, `big_value` speaks of a field in the cards, and asks for none.
pub const CARD_KEYS: [&str; 5] =
    ["comparison_field", "comparison_label", "comparison_format", "down_is_good", "sparkline"];

pub fn is_for_card(big_value: Tag) -> bool {
    CARD_KEYS.iter().any(|key| big_value.get(key).is_some())
}

/// The tags that each ask for one way of drawing a table. The first has its way.
pub fn forms<'a>(tags: &'a TagSet<'a>) -> Vec<Tag<'a>> {
    let mut charts =
        Vec::from_iter(["bar_chart", "line_chart"].iter().filter_map(|it| tags.get(it)));
    charts.sort_by_key(|chart| std::cmp::Reverse(chart.node));
    let others = FORMS.iter().filter_map(|name| tags.get(name));
    let others = others.filter(|tag| tag.name() != "big_value" || !is_for_card(*tag));
    tags.get("viz").into_iter().chain(charts).chain(others).collect()
}

/// The same for a scalar.
pub fn formats<'a>(tags: &'a TagSet<'a>) -> Vec<Tag<'a>> {
    FORMATS.iter().filter_map(|name| tags.get(name)).collect()
}

/// The tag's name, or for `viz` that of the tag with the same effect.
pub fn meaning<'a>(form: Tag<'a>) -> &'a str {
    match form.text().as_deref().filter(|_| form.name() == "viz") {
        Some("bar") => "bar_chart",
        Some("line") => "line_chart",
        Some("combo") => "combo_chart",
        Some("table") => "table",
        Some("dashboard") => "dashboard",
        _ => form.name(),
    }
}

/// The tag that has its way, if it means one of `names`.
pub fn drawn_as<'a>(tags: &'a TagSet<'a>, names: &[&str]) -> Option<Tag<'a>> {
    forms(tags).first().copied().filter(|&form| names.contains(&meaning(form)))
}

/// The bar or line chart that is drawn.
pub fn chart<'a>(tags: &'a TagSet<'a>) -> Option<Tag<'a>> {
    drawn_as(tags, &["bar_chart", "line_chart"])
}

/// Whether the chart heeds `# x`, `# y` and `# series` on its fields.
pub fn takes_embedded_channels(chart: Tag) -> bool {
    let key = if meaning(chart) == "bar_chart" { "disable_embedded" } else { "disableEmbedded" };
    chart.get(key).is_none()
}
