//! Views with one mistake each.

use crate::recipe::Column::*;
use crate::recipe::Place::*;
use crate::recipe::Shape::{Reselected, Selected};
use crate::recipe::Sort::{Loud, Trap};
use crate::recipe::{Choices, Column, Recipe};
use crate::right::{BAR, BAR_OR_LINE};

pub const PAIR: &[Column] = &[Text, Measure];
const COLUMNS: Choices = &["dashboard { columns=3 }"];

pub fn recipes() -> Vec<Recipe> {
    let groups = [
        wrong_values(),
        unknown_names(),
        wrong_objects(),
        wrong_types(),
        wrong_fields(),
        misplaced_annotations(),
        flags(),
    ];
    groups.into_iter().flatten().collect()
}

fn wrong_values() -> Vec<Recipe> {
    vec![
        Loud.recipe("unknown viz", PAIR).found_by(&["invalid-tag-value"]).view(&[
            "viz=pie",
            "viz=bar_chart",
            "viz=Line",
        ]),
        Loud.recipe("unknown size", PAIR)
            .found_by(&["ignored-tag-value"])
            .view(&["bar_chart size=huge", "size=LG line_chart"]),
        Loud.recipe("unknown mode", &[Month, Measure])
            .found_by(&["invalid-tag-value"])
            .view(&[
                "line_chart { mode=yearly }",
                "viz=line { mode=YOY }",
                "bar_chart { mode=stacked }",
            ])
            .keys(&["x=<0>", "title=Trend"]),
        Loud.recipe("unknown currency", &[Text])
            .found_by(&["invalid-tag-value"])
            .field(Measure, &["currency=JPY", "currency=dollar", r#"currency="$""#]),
        Loud.recipe("unknown duration unit", &[Text])
            .found_by(&["invalid-tag-value"])
            .field(Measure, &["duration=ms", "duration=second { terse }", "duration=weeks"]),
        Loud.recipe("unquoted number format", &[Text])
            .found_by(&["invalid-tag-value"])
            .field(Measure, &["number=0.00", "number=2"]),
        Loud.recipe("unknown scale", &[Text])
            .found_by(&["invalid-tag-value"])
            .field(Measure, &["number { scale=thousands }", "number { scale=K, suffix=word }"]),
        Loud.recipe("unknown suffix", &[Text])
            .found_by(&["invalid-tag-value"])
            .field(Measure, &["number { scale=k, suffix=long }"]),
        Loud.recipe("unknown column width", &[Measure])
            .found_by(&["ignored-tag-value"])
            .field(Text, &["column { width=wide }", "column { width=spark, height=20 }"]),
        Loud.recipe("unknown word break", &[Measure])
            .found_by(&["invalid-tag-value"])
            .field(Text, &["column { word_break=all }", "column { width=sm, word_break=true }"]),
        Loud.recipe("unknown big value size", &[Measure])
            .found_by(&["invalid-tag-value"])
            .view(&["big_value { size=xl }", "big_value { size=large }"]),
        Loud.recipe("unknown comparison format", &[Measure])
            .found_by(&["invalid-tag-value"])
            .view(&["big_value"])
            .field(Measure, &["big_value { comparison_field=<0>, comparison_format=percent }"]),
        Loud.recipe("bad dashboard columns", PAIR)
            .found_by(&["invalid-tag-value"])
            .keys(&["gap=8"])
            .view(&[
                "dashboard { columns=0 }",
                "dashboard { columns=2.5 }",
                "dashboard { columns=-1 }",
            ]),
        Loud.recipe("negative gap", PAIR)
            .found_by(&["invalid-tag-value"])
            .view(&["dashboard { gap=-4 }"])
            .keys(&["columns=2"]),
        Loud.recipe("bad colspan", &[Text])
            .found_by(&["invalid-tag-value"])
            .view(COLUMNS)
            .field(Measure, &["colspan=0", "colspan=1.5", "colspan=full", "colspan"]),
        Loud.recipe("colspan above columns", &[Measure])
            .found_by(&["orphan-tag"])
            .view(COLUMNS)
            .field(Trend, &["colspan=4"]),
        Loud.recipe("colspan without columns", &[Text])
            .found_by(&["orphan-tag"])
            .view(&["dashboard", "dashboard { gap=8 }"])
            .field(Measure, &["colspan=2"]),
    ]
}

fn unknown_names() -> Vec<Recipe> {
    vec![
        Loud.recipe("unknown view tag", PAIR).found_by(&["unknown-tag"]).view(&[
            "pie_chart",
            "heatmap",
            "chart=bar",
        ]),
        Loud.recipe("misspelt view tag", PAIR).found_by(&["misspelt-tag"]).view(&[
            "barchart",
            "bar_chrat { x=<0> }",
            "Dashboard",
            "line_charts",
            "transpos",
        ]),
        Loud.recipe("unknown field tag", &[Text])
            .found_by(&["unknown-tag"])
            .field(Measure, &["bold", "format=money", "color=red"]),
        Loud.recipe("misspelt field tag", &[Text])
            .found_by(&["misspelt-tag", "unknown-tag"])
            .field(Measure, &["curency", "percentage", "lable=Sales", "Hidden", "numbr=auto"]),
        Loud.recipe("unknown chart key", PAIR)
            .found_by(&["misspelt-tag", "unknown-tag"])
            .keys(&["x=<0>", "subtitle=Today"])
            .view(&[
                "bar_chart { color=red }",
                "bar_chart { stacked }",
                "viz=bar { titel=Sales }",
                "line_chart { interpolate=step }",
                "line_chart { y.independant }",
                "bar_chart { size.wdth=300 }",
            ]),
        Loud.recipe("key of another chart", PAIR)
            .found_by(&["misspelt-tag", "unknown-tag"])
            .keys(&["y=<1>"])
            .view(&[
                "line_chart { stack }",
                "line_chart { x.limit=5 }",
                "line_chart { disable_embedded }",
                "bar_chart { disableEmbedded }",
                "viz=bar { zero_baseline=false }",
                "scatter_chart { x=<0> }",
                "shape_map { title=Sales }",
            ]),
        Loud.recipe("unknown view key", PAIR).found_by(&["misspelt-tag", "unknown-tag"]).view(&[
            "dashboard { colums=2 }",
            "dashboard { table.maxHeight=200 }",
            "table { width=fill }",
            "transpose { max=5 }",
            "list { separator=x }",
        ]),
        Loud.recipe("key under viz=dashboard or table", PAIR)
            .found_by(&["conflicting-tags"])
            .view(&["viz=dashboard { columns=2 }", "viz=table { size=fill }"]),
        Loud.recipe("unknown number key", &[Text])
            .found_by(&["misspelt-tag", "unknown-tag"])
            .field(
                Measure,
                &[
                    "number { scale=k, decimal=1 }",
                    "duration=days { short }",
                    "percent { decimals=1 }",
                ],
            ),
        Loud.recipe("key that another setting shuts out", &[Text])
            .found_by(&["conflicting-tags", "ignored-tag"])
            .field(
                Measure,
                &[
                    "currency=usd { scale=k }",
                    "currency=eur { decimals=0 }",
                    "number { decimals=1 }",
                ],
            ),
        Loud.recipe("unknown text key", &[Measure])
            .found_by(&["misspelt-tag", "unknown-tag"])
            .field(
                Text,
                &[
                    r#"link { url="https://example.com" }"#,
                    "image { size=40 }",
                    "column { widht=sm }",
                ],
            ),
        Loud.recipe("chart key outside braces", PAIR).found_by(&["misplaced-key"]).view(&[
            "bar_chart x=<0> y=<1>",
            "bar_chart stack",
            r#"line_chart title="Sales""#,
            "dashboard columns=2",
        ]),
        Loud.recipe("field key outside braces", &[Text])
            .found_by(&["misplaced-key"])
            .field(Measure, &["duration=seconds terse", "number scale=k", "column width=sm"]),
        Loud.recipe("legacy view tag", PAIR).found_by(&["legacy-tag"]).view(&[
            "sparkline",
            "point_map",
            "json",
            "vega",
        ]),
        Loud.recipe("legacy nest tag", &[Text])
            .found_by(&["legacy-tag"])
            .field(Totals, &["flatten"]),
        Loud.recipe("legacy field tag", &[Text])
            .found_by(&["legacy-tag"])
            .field(Measure, &["data_volume", "data_volume=kb"]),
        Loud.recipe("unquoted words", &[Text])
            .found_by(&["accidental-flag"])
            .field(Measure, &["label=total sales"]),
        Loud.recipe("prose that parses", PAIR)
            .found_by(&["annotation-as-comment"])
            .view(&["top brands", "TODO check this"]),
    ]
}

fn wrong_objects() -> Vec<Recipe> {
    vec![
        Loud.recipe("chart on a dimension", &[Measure])
            .found_by(&["misplaced-tag"])
            .field(Text, &["bar_chart", "viz=line", "scatter_chart", "shape_map", "segment_map"]),
        Loud.recipe("view tag on a measure", &[Text]).found_by(&["misplaced-tag"]).field(
            Measure,
            &[
                "line_chart",
                "dashboard",
                "table",
                "list",
                "list_detail",
                "pivot",
                "transpose",
                "big_value",
            ],
        ),
        Loud.recipe("format on a view", PAIR).found_by(&["misplaced-tag"]).view(&[
            "currency",
            "percent",
            "number=auto",
            "duration=days",
            "link",
            "image",
        ]),
        Loud.recipe("chart on a single record", &[Text])
            .found_by(&["chart-shape"])
            .field(Totals, &["bar_chart", "line_chart", "scatter_chart", "shape_map"]),
        Loud.recipe("comparison on the view", &[Measure, Measure])
            .found_by(&["misplaced-tag"])
            .view(&[
                "big_value { comparison_field=<1> }",
                "big_value { size=lg, down_is_good=true }",
            ]),
        Loud.recipe("comparison outside a big value", &[Measure])
            .found_by(&["misplaced-tag"])
            .field(Measure, &["big_value { comparison_field=<0> }"]),
        Loud.recipe("dashboard tag outside a dashboard", &[Text])
            .found_by(&["orphan-tag"])
            .view(&["", "table", "bar_chart"])
            .field(Measure, &["colspan=2", "break", "borderless", "subtitle=Today"]),
        Loud.recipe("channel outside a chart", &[Text])
            .found_by(&["orphan-tag"])
            .view(&["", "dashboard", "list_detail"])
            .field(Measure, &["x", "series", "tooltip"]),
        Loud.recipe("channel that the chart disables", &[Measure])
            .found_by(&["orphan-tag"])
            .view(&["bar_chart { disable_embedded }", "line_chart { disableEmbedded }"])
            .field(Text, &["x"]),
        Loud.recipe("description outside a big value", &[Text])
            .found_by(&["orphan-tag"])
            .field(Measure, &[r#"description="Before tax""#]),
    ]
}

fn wrong_types() -> Vec<Recipe> {
    vec![
        Loud.recipe("number format on text", &[Measure])
            .found_by(&["misplaced-tag"])
            .field(Text, &["currency", "percent", "number=auto", "duration=days"]),
        Loud.recipe("number format on a date", &[Measure])
            .found_by(&["misplaced-tag"])
            .field(Month, &["currency", "percent"]),
        Loud.recipe("link on a number", &[Text])
            .found_by(&["misplaced-tag"])
            .field(Number, &["link", "image"]),
        Loud.recipe("y names text", &[Month, Text, Measure])
            .found_by(&["chart-shape"])
            .view(&["bar_chart { y=<1> }", "line_chart { x=<0>, y=<1> }"]),
        Loud.recipe("y on text", &[Month, Measure])
            .found_by(&["chart-shape"])
            .at_view()
            .view(BAR_OR_LINE)
            .field(Text, &["y"]),
        Loud.recipe("year over year without a date", PAIR)
            .found_by(&["chart-shape"])
            .view(&["line_chart { mode=yoy }"]),
        Loud.recipe("year over year by year", &[Year, Measure])
            .found_by(&["chart-shape"])
            .view(&["line_chart { mode=yoy }"]),
    ]
}

fn wrong_fields() -> Vec<Recipe> {
    vec![
        Loud.recipe("channel names no field", PAIR)
            .found_by(&["unknown-field"])
            .keys(&["title=Sales"])
            .view(&[
                "bar_chart { x=<0?>, y=<1> }",
                "line_chart { y=<1?> }",
                "viz=bar { series=<0?> }",
                "bar_chart { y=[<1>,<1?>] }",
            ]),
        Loud.recipe("channel names a field that is not output", PAIR)
            .found_by(&["unknown-field"])
            .view(&["bar_chart { y=total }", "viz=line { x=maker_id }"]),
        Loud.recipe("too many dimensions", &[Text, Month, Boolean, Measure])
            .found_by(&["chart-shape"])
            .view(BAR_OR_LINE)
            .keys(&["x=<0>", "series=<1>", "y=<3>"]),
        Loud.recipe("third dimension as a tooltip", &[Text, Month, Measure])
            .found_by(&["chart-shape"])
            .at_view()
            .view(BAR_OR_LINE)
            .field(Text, &["tooltip"]),
        Loud.recipe("two fields for x", &[Measure])
            .found_by(&["chart-shape"])
            .at_view()
            .view(BAR)
            .field(Text, &["x"])
            .field(Month, &["x"]),
        Loud.recipe("x given twice", &[Measure])
            .found_by(&["chart-shape"])
            .at_view()
            .view(&["bar_chart { x=<1> }"])
            .field(Text, &["x"]),
        Loud.recipe("no dimension", &[Measure, Measure])
            .found_by(&["chart-shape"])
            .view(BAR_OR_LINE),
        Loud.recipe("no measure", &[Text, Number])
            .found_by(&["chart-shape"])
            .view(BAR_OR_LINE)
            .keys(&["x=<0>"]),
        Loud.recipe("no measure in selected rows", &[Text, Number])
            .found_by(&["chart-shape"])
            .view(BAR_OR_LINE)
            .shaped(Selected),
        Loud.recipe("no measure after a last stage", PAIR)
            .found_by(&["chart-shape"])
            .view(BAR_OR_LINE)
            .shaped(Reselected),
        Loud.recipe("year over year with a series", &[Month, Text, Measure])
            .found_by(&["chart-shape"])
            .view(&["line_chart { mode=yoy }"])
            .keys(&["series=<1>"]),
        Loud.recipe("year over year with two measures", &[Month, Measure, Measure])
            .found_by(&["chart-shape"])
            .view(&["line_chart { mode=yoy, y=[<1>,<2>] }"]),
        Loud.recipe("big value with group_by", PAIR)
            .found_by(&["chart-shape"])
            .view(&["big_value"])
            .keys(&["size=sm"]),
        Loud.recipe("big value after a last stage", &[Measure])
            .found_by(&["chart-shape"])
            .view(&["big_value"])
            .shaped(Reselected),
    ]
}

fn misplaced_annotations() -> Vec<Recipe> {
    vec![
        Loud.recipe("tag before a closing brace", PAIR)
            .found_by(&["dangling-annotation"])
            .insert(EndOfView, &["# currency", "# bar_chart"]),
        Loud.recipe("tag before a clause", PAIR).found_by(&["dangling-annotation"]).insert(
            InView,
            &[
                "# hidden\nwhere: price > 0",
                "# currency\nhaving: count() > 1",
                "# bar_chart\ntimezone: 'UTC'",
            ],
        ),
        Loud.recipe("tag at the end of the file", PAIR)
            .found_by(&["dangling-annotation"])
            .insert(EndOfFile, &["# bar_chart"]),
        Loud.recipe("tag before a view's brace", PAIR)
            .found_by(&["dangling-annotation"])
            .insert(AboveRun, &["query: q is sales ->\n  # bar_chart\n  { group_by: brand }"]),
        Loud.recipe("model tag in a query", PAIR)
            .found_by(&["dangling-annotation"])
            .insert(InView, &["## currency", "##! experimental"]),
        Loud.recipe("model tag in a source", PAIR)
            .found_by(&["dangling-annotation"])
            .insert(InSource, &["## theme.background=white"]),
        Loud.recipe("swallowed field", &[Text]).found_by(&["swallowed-code"]).insert(
            InView,
            &[
                "aggregate: # label=\"Total\" total\n  row_count",
                "aggregate:\n  # currency total\n  row_count",
            ],
        ),
        Loud.recipe("swallowed only field", &[Text]).found_by(&["swallowed-code"]).insert(
            EndOfView,
            &["aggregate: # currency total", "aggregate: # percent n is count()"],
        ),
        Loud.recipe("swallowed brace", &[Text])
            .found_by(&["syntax-error"])
            .insert(InView, &["nest: lost is { aggregate: total # currency }"]),
        Loud.recipe("reserved route", PAIR)
            .found_by(&["reserved-route"])
            .insert(AboveRun, &["#% bar_chart", "#$ note", "#* note"]),
        Loud.recipe("malformed route", PAIR)
            .found_by(&["malformed-route"])
            .insert(AboveRun, &["#bar_chart", "#(doc Sales by brand", "#label=\"Sales\""]),
        Loud.recipe("unclosed block", PAIR)
            .found_by(&["syntax-error"])
            .insert(AboveRun, &["#| bar_chart", "#|\n  bar_chart\n  |#"]),
    ]
}

fn flags() -> Vec<Recipe> {
    vec![
        Loud.recipe("broken flag", PAIR).found_by(&["syntax-error"])
            .insert(TopOfFile, &["##! experimental {", "##! experimental.", "##! experimental = "]),
        Loud.recipe("needed flag is lost", PAIR).found_by(&["misspelt-tag", "ignored-tag", "narrowed-experiments"]).insert(
            TopOfFile,
            &[
                "##! experimental.paramters\nsource: p(n::number is 1) is ONE_ROW",
                "##! experimantal\nsource: p(n::number is 1) is ONE_ROW",
                "## experimental.parameters\nsource: p(n::number is 1) is ONE_ROW",
                "##! experimental\n##! experimental.givens\nsource: p(n::number is 1) is ONE_ROW",
            ],
        ),
        Loud.recipe("tag on except", PAIR).found_by(&["dangling-annotation"]).insert(
            TopOfFile,
            &["##! experimental.access_modifiers\nsource: p is ONE_ROW include {\n  # hidden\n  except: b\n}"],
        ),
        Trap.recipe("unneeded flag is lost", PAIR).found_by(&["misspelt-tag", "ignored-tag"])
            .insert(TopOfFile, &["##! experimental.paramters", "## experimental.parameters"]),
    ]
}
