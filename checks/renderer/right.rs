//! Tags in the places where they work.

use crate::recipe::Column::{self, *};
use crate::recipe::Place::{InView, TopOfFile};
use crate::recipe::Shape::{Reselected, Selected};
use crate::recipe::Sort::Right;
use crate::recipe::{Choices, Recipe};

pub const BAR: Choices = &["bar_chart", "bar_chart", "viz=bar"];
pub const LINE: Choices = &["line_chart", "line_chart", "viz=line"];
pub const BAR_OR_LINE: Choices = &["bar_chart", "line_chart", "viz=bar", "viz=line"];

pub const LABELS: Choices = &[
    "label=Sales",
    r#"label="Net sales""#,
    "label='Share of all'",
    r#"label="No. #1 { by far }""#,
    r#"label="run: -> // or not""#,
    r#"label="Größe""#,
];

pub const MODEL_TAGS: Choices = &[
    "## theme.tableHeaderColor=red",
    r#"## theme { fontFamily="Inter" tableRowHeight=32px }"#,
    "##|\n  theme.background=white\n  theme.tableBodyWeight=400\n|##",
    "## viz.line_chart.defaults.y.independent=true",
    "## viz.line_chart.defaults { zeroBaseline=false seriesChannel.limit=5 }",
    "##! experimental",
    "##! experimental.sql_functions",
    "##! experimental { parameters access_modifiers }",
    "##\" Sales, for the weekly report.",
];

pub fn formats(column: Column) -> Choices {
    match column {
        Number | Measure | Calculation => &[
            "currency",
            "currency=eur",
            "currency=GBP0",
            "currency=usd2m",
            "currency=pound",
            r#"currency="usd.auto""#,
            "currency { scale=k, decimals=1, suffix=word }",
            "percent",
            "number=auto",
            "number=id",
            "number=big",
            "number=1k",
            r##"number="#,##0.00""##,
            "number='0.0%'",
            "number { scale=m, decimals=1, suffix=finance }",
            "duration",
            "duration=milliseconds",
            "duration=minutes { terse }",
            r#"duration=hours number="0.0""#,
        ],
        Text => &[
            "link",
            r#"link { url_template="https://example.com/$$" }"#,
            "image",
            r#"image { width=40px, height=40px, alt="A logo" }"#,
        ],
        Month | Year => &[r#"number="yyyy-mm-dd""#, "number='mmm yy'"],
        Boolean | Nest | Trend | Totals => &[],
    }
}

pub fn recipes() -> Vec<Recipe> {
    [tables(), charts(), dashboards(), big_values()].into_iter().flatten().collect()
}

fn tables() -> Vec<Recipe> {
    vec![
        Right.recipe("plain table", &[Text, Month, Measure, Measure, Calculation]),
        Right.recipe("table of nests", &[Text, Measure, Nest]),
        Right.recipe("table of nests alone", &[Nest, Totals]).view(&["", "table"]),
        Right.recipe("selected rows", &[Text, Number, Boolean, Month]).shaped(Selected),
        Right.recipe("reselected rows", &[Text, Measure, Measure]).shaped(Reselected),
        Right.recipe("tagged table", &[Text, Measure]).view(&[
            "table",
            "table { size=fill }",
            "viz=table",
            "transpose",
            "transpose { limit=30 }",
            "list",
            "list_detail",
        ]),
        Right
            .recipe("columns", &[])
            .field(Text, &["column { width=lg, word_break=break_all }", "cell", "hidden"])
            .field(Measure, &["column { width=120, height=40 }", "column { width=2xl }", "hidden"]),
        Right
            .recipe("link from another field", &[Text])
            .field(Text, &["link { field=<0> }", "image { alt.field=<0> }"]),
        Right
            .recipe("pivot", &[Text, Year, Measure])
            .view(&["pivot", "pivot { dimensions=[<0>,<1>] }"])
            .nested(),
        Right.recipe("tag beside its keyword", &[Text]).insert(
            InView,
            &[
                "aggregate: # currency\n  total",
                "aggregate: # label=\"The total\" percent\n  total, row_count",
                "# number=auto\naggregate: total, row_count",
                "aggregate: total // # currency",
                "aggregate: total /* # currency */ row_count",
                "where: brand != '# bar_chart'",
            ],
        ),
        Right.recipe("experiment in use", &[Text, Measure]).insert(
            TopOfFile,
            &[
                "##! experimental.parameters\nsource: p(n::number is 1) is ONE_ROW",
                "##! experimental\nsource: p(n::number is 1) is ONE_ROW",
                "##! experimental.access_modifiers\nsource: p is ONE_ROW include {\n  # currency\n  public: a\n  except: b\n}",
                "##! experimental.sql_functions\n##! experimental.parameters\nsource: p(n::number is 1) is ONE_ROW",
            ],
        ),
    ]
}

fn charts() -> Vec<Recipe> {
    vec![
        Right.recipe("bar chart", &[Text, Measure]).view(BAR).keys(&[
            "x=<0>",
            "y=<1>",
            r#"title="By brand""#,
            "subtitle=Today",
            "size=lg",
        ]),
        Right.recipe("bar chart with series", &[Month, Text, Measure]).view(BAR).keys(&[
            "x=<0>",
            "series=<1>",
            "y=<2>",
            "stack",
            "disable_embedded",
            "size { width=300 height=200 }",
        ]),
        Right.recipe("bar chart with limits", &[Text, Boolean, Measure]).view(BAR).keys(&[
            "x.limit=10",
            "series { limit=5 independent=false }",
            "y.independent",
        ]),
        Right.recipe("line chart", &[Month, Measure]).view(LINE).keys(&[
            "x=<0>",
            "y=<1>",
            "zero_baseline=false",
            "mode=yoy",
            "size=spark",
        ]),
        Right.recipe("line chart with series", &[Year, Text, Measure]).view(LINE).keys(&[
            "x.independent=true",
            "series=<1> { limit=4 }",
            "mode=normal",
            "disableEmbedded",
            "title=Trend",
        ]),
        Right
            .recipe("chart of two measures", &[Month, Measure, Measure])
            .view(BAR_OR_LINE)
            .keys(&["y=[<1>,<2>]", "x=<0>"]),
        Right.recipe("chart of a calculation", &[Text, Calculation]).view(BAR_OR_LINE),
        Right.recipe("chart with its size beside it", &[Text, Measure]).view(&[
            "bar_chart size=xl",
            "line_chart size=fill",
            "size=sm viz=bar",
            "bar_chart size.width=400 size.height=100",
        ]),
        Right
            .recipe("channels on the fields", &[])
            .view(BAR_OR_LINE)
            .field(Month, &["x"])
            .field(Text, &["series", ""])
            .field(Measure, &["y", "y currency"])
            .field(Measure, &["tooltip", "y"]),
        Right
            .recipe("bar chart with two series", &[Month, Measure])
            .view(BAR)
            .field(Text, &["series"])
            .field(Boolean, &["series"]),
        Right.recipe("y is a dimension", &[Text, Month]).view(BAR_OR_LINE).field(Number, &["y"]),
        Right
            .recipe("chart of selected rows", &[Text, Number])
            .view(&["bar_chart { x=<0>, y=<1> }", "line_chart { y=<1> }"])
            .shaped(Selected),
        Right
            .recipe("chart of reselected rows", &[Text, Measure])
            .view(&["bar_chart { x=<0>, y=<1> }", "viz=line { y=<1> }"])
            .shaped(Reselected),
        Right
            .recipe("chart in a tooltip", &[Text, Measure])
            .view(BAR_OR_LINE)
            .field(Trend, &["tooltip", "tooltip bar_chart size=xs"]),
        Right.recipe("scatter chart", &[Number, Number, Text]).view(&["scatter_chart"]),
        Right.recipe("shape map", &[Text, Measure]).view(&["shape_map"]),
        Right.recipe("segment map", &[Number, Number, Number, Number]).view(&["segment_map"]),
    ]
}

fn dashboards() -> Vec<Recipe> {
    vec![
        Right
            .recipe("dashboard", &[Text])
            .view(&["dashboard", "dashboard { table.max_height=none }", "viz=dashboard"])
            .field(Measure, &["", "subtitle=Today", "borderless"])
            .field(Nest, &["", "break", r#"subtitle="By month" borderless"#]),
        Right
            .recipe("dashboard with columns", &[])
            .view(&["dashboard { columns=4 }", "dashboard { columns=12 }"])
            .keys(&["gap=0", "table.max_height=300"])
            .field(Measure, &["colspan=1", "colspan=2 currency"])
            .field(Nest, &["", "colspan=4", "break colspan=3"]),
    ]
}

fn big_values() -> Vec<Recipe> {
    vec![
        Right
            .recipe("big value", &[Measure])
            .view(&["big_value"])
            .keys(&["size=lg", "neutral_threshold=0.05"])
            .field(Measure, &["", r#"description="Before tax""#]),
        Right.recipe("big value with a comparison", &[Measure]).view(&["big_value"]).field(
            Measure,
            &[
                "big_value { comparison_field=<0> }",
                "big_value { comparison_field=<0>, comparison_format=ppt, down_is_good=true }",
                r#"big_value { comparison_field=<0>, comparison_label="vs. last year" }"#,
            ],
        ),
        Right
            .recipe("big value with a sparkline", &[])
            .view(&["big_value"])
            .field(Measure, &["big_value { sparkline=<1> }"])
            .field(Trend, &["line_chart { size=spark }", "hidden bar_chart { size=spark }"]),
    ]
}
