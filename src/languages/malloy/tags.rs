//! The tags that Malloy's renderer knows, as of `@malloydata/render` 0.0.431.

const CHART: &[&str] = &[
    "disableEmbedded",
    "disable_embedded",
    "interpolate",
    "mode",
    "series",
    "size",
    "stack",
    "subtitle",
    "title",
    "x",
    "y",
    "zero_baseline",
];

/// Each tag, with the properties of its own that are checked.
const TAGS: &[(&str, &[&str])] = &[
    ("bar_chart", CHART),
    (
        "big_value",
        &[
            "comparison_field",
            "comparison_format",
            "comparison_label",
            "down_is_good",
            "neutral_threshold",
            "size",
            "sparkline",
        ],
    ),
    ("borderless", &[]),
    ("break", &[]),
    ("cell", &[]),
    ("colspan", &[]),
    ("column", &["height", "width", "word_break"]),
    ("currency", &["decimals", "scale", "suffix"]),
    ("dashboard", &["columns", "gap", "table"]),
    ("data_volume", &[]),
    ("description", &[]),
    ("duration", &["number", "terse"]),
    ("flatten", &[]),
    ("hidden", &[]),
    ("image", &["alt", "height", "width"]),
    ("label", &[]),
    ("line_chart", CHART),
    ("link", &["field", "url_template"]),
    ("list", &[]),
    ("list_detail", &[]),
    ("number", &["decimals", "scale", "suffix"]),
    ("percent", &[]),
    ("pivot", &["dimensions"]),
    ("renderer_legacy", &[]),
    ("scatter_chart", &[]),
    ("segment_map", &[]),
    ("series", &[]),
    ("shape_map", &[]),
    ("size", &["height", "width"]),
    ("subtitle", &[]),
    ("table", &[]),
    ("theme", &[]),
    ("title", &[]),
    ("tooltip", &[]),
    ("transpose", &["limit"]),
    ("viz", CHART),
    ("x", &[]),
    ("y", &[]),
];

pub fn names() -> impl Iterator<Item = &'static str> + Clone {
    TAGS.iter().map(|&(name, _)| name)
}

pub fn properties_of(tag: &str) -> Option<&'static [&'static str]> {
    TAGS.iter().find(|(name, _)| *name == tag).map(|&(_, properties)| properties)
}

/// Whether the word is a tag, or a property of one.
pub fn is_known(word: &str) -> bool {
    TAGS.iter().any(|(name, properties)| *name == word || properties.contains(&word))
}
