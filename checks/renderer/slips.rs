//! Views with one mistake each.

use crate::recipe::Column::*;
use crate::recipe::Place::*;
use crate::recipe::Shape::{Reselected, Selected};
use crate::recipe::Sort::{Harmless, Loud, Trap};
use crate::recipe::{Choices, Column, Recipe};
use crate::right::{BAR, BAR_OR_LINE, LINE};

const PAIR: &[Column] = &[Text, Measure];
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
        traps(),
        harmless(),
    ];
    groups.into_iter().flatten().collect()
}

fn wrong_values() -> Vec<Recipe> {
    vec![
        Loud.recipe("unknown viz", PAIR).view(&["viz=pie", "viz=bar_chart", "viz=Line"]),
        Loud.recipe("unknown size", PAIR).view(&["bar_chart size=huge", "size=LG line_chart"]),
        Loud.recipe("unknown mode", &[Month, Measure])
            .view(&[
                "line_chart { mode=yearly }",
                "viz=line { mode=YOY }",
                "bar_chart { mode=stacked }",
            ])
            .keys(&["x=<0>", "title=Trend"]),
        Loud.recipe("unknown currency", &[Text])
            .field(Measure, &["currency=JPY", "currency=dollar", r#"currency="$""#]),
        Loud.recipe("unknown duration unit", &[Text])
            .field(Measure, &["duration=ms", "duration=second { terse }", "duration=weeks"]),
        Loud.recipe("unquoted number format", &[Text]).field(Measure, &["number=0.00", "number=2"]),
        Loud.recipe("unknown scale", &[Text])
            .field(Measure, &["number { scale=thousands }", "number { scale=K, suffix=word }"]),
        Loud.recipe("unknown suffix", &[Text]).field(Measure, &["number { scale=k, suffix=long }"]),
        Loud.recipe("unknown column width", &[Measure])
            .field(Text, &["column { width=wide }", "column { width=spark, height=20 }"]),
        Loud.recipe("unknown word break", &[Measure])
            .field(Text, &["column { word_break=all }", "column { width=sm, word_break=true }"]),
        Loud.recipe("unknown big value size", &[Measure])
            .view(&["big_value { size=xl }", "big_value { size=large }"]),
        Loud.recipe("unknown comparison format", &[Measure])
            .view(&["big_value"])
            .field(Measure, &["big_value { comparison_field=<0>, comparison_format=percent }"]),
        Loud.recipe("bad dashboard columns", PAIR).keys(&["gap=8"]).view(&[
            "dashboard { columns=0 }",
            "dashboard { columns=2.5 }",
            "dashboard { columns=-1 }",
        ]),
        Loud.recipe("negative gap", PAIR).view(&["dashboard { gap=-4 }"]).keys(&["columns=2"]),
        Loud.recipe("bad colspan", &[Text])
            .view(COLUMNS)
            .field(Measure, &["colspan=0", "colspan=1.5", "colspan=full", "colspan"]),
        Loud.recipe("colspan above columns", &[Measure]).view(COLUMNS).field(Trend, &["colspan=4"]),
        Loud.recipe("colspan without columns", &[Text])
            .view(&["dashboard", "dashboard { gap=8 }"])
            .field(Measure, &["colspan=2"]),
    ]
}

fn unknown_names() -> Vec<Recipe> {
    vec![
        Loud.recipe("unknown view tag", PAIR).view(&["pie_chart", "heatmap", "chart=bar"]),
        Loud.recipe("misspelt view tag", PAIR).view(&[
            "barchart",
            "bar_chrat { x=<0> }",
            "Dashboard",
            "line_charts",
            "transpos",
        ]),
        Loud.recipe("unknown field tag", &[Text])
            .field(Measure, &["bold", "format=money", "color=red"]),
        Loud.recipe("misspelt field tag", &[Text])
            .field(Measure, &["curency", "percentage", "lable=Sales", "Hidden", "numbr=auto"]),
        Loud.recipe("unknown chart key", PAIR).keys(&["x=<0>", "subtitle=Today"]).view(&[
            "bar_chart { color=red }",
            "bar_chart { stacked }",
            "viz=bar { titel=Sales }",
            "line_chart { interpolate=step }",
            "line_chart { y.independant }",
            "bar_chart { size.wdth=300 }",
        ]),
        Loud.recipe("key of another chart", PAIR).keys(&["y=<1>"]).view(&[
            "line_chart { stack }",
            "line_chart { x.limit=5 }",
            "line_chart { disable_embedded }",
            "bar_chart { disableEmbedded }",
            "viz=bar { zero_baseline=false }",
            "scatter_chart { x=<0> }",
            "shape_map { title=Sales }",
        ]),
        Loud.recipe("unknown view key", PAIR).view(&[
            "dashboard { colums=2 }",
            "dashboard { table.maxHeight=200 }",
            "table { width=fill }",
            "transpose { max=5 }",
            "list { separator=x }",
        ]),
        Loud.recipe("key under viz=dashboard or table", PAIR)
            .view(&["viz=dashboard { columns=2 }", "viz=table { size=fill }"]),
        Loud.recipe("unknown number key", &[Text]).field(
            Measure,
            &["number { scale=k, decimal=1 }", "duration=days { short }", "percent { decimals=1 }"],
        ),
        Loud.recipe("key that another setting shuts out", &[Text]).field(
            Measure,
            &["currency=usd { scale=k }", "currency=eur { decimals=0 }", "number { decimals=1 }"],
        ),
        Loud.recipe("unknown text key", &[Measure]).field(
            Text,
            &[r#"link { url="https://example.com" }"#, "image { size=40 }", "column { widht=sm }"],
        ),
        Loud.recipe("chart key outside braces", PAIR).view(&[
            "bar_chart x=<0> y=<1>",
            "bar_chart stack",
            r#"line_chart title="Sales""#,
            "dashboard columns=2",
        ]),
        Loud.recipe("field key outside braces", &[Text])
            .field(Measure, &["duration=seconds terse", "number scale=k", "column width=sm"]),
        Loud.recipe("legacy view tag", PAIR).view(&["sparkline", "point_map", "json", "vega"]),
        Loud.recipe("legacy nest tag", &[Text]).field(Totals, &["flatten"]),
        Loud.recipe("legacy field tag", &[Text]).field(Measure, &["data_volume", "data_volume=kb"]),
        Loud.recipe("unquoted words", &[Text]).field(Measure, &["label=total sales"]),
        Loud.recipe("prose that parses", PAIR).view(&["top brands", "TODO check this"]),
    ]
}

fn wrong_objects() -> Vec<Recipe> {
    vec![
        Loud.recipe("chart on a dimension", &[Measure])
            .field(Text, &["bar_chart", "viz=line", "scatter_chart", "shape_map", "segment_map"]),
        Loud.recipe("view tag on a measure", &[Text]).field(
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
        Loud.recipe("format on a view", PAIR).view(&[
            "currency",
            "percent",
            "number=auto",
            "duration=days",
            "link",
            "image",
        ]),
        Loud.recipe("chart on a single record", &[Text])
            .field(Totals, &["bar_chart", "line_chart", "scatter_chart", "shape_map"]),
        Loud.recipe("comparison on the view", &[Measure, Measure]).view(&[
            "big_value { comparison_field=<1> }",
            "big_value { size=lg, down_is_good=true }",
        ]),
        Loud.recipe("comparison outside a big value", &[Measure])
            .field(Measure, &["big_value { comparison_field=<0> }"]),
        Loud.recipe("dashboard tag outside a dashboard", &[Text])
            .view(&["", "table", "bar_chart"])
            .field(Measure, &["colspan=2", "break", "borderless", "subtitle=Today"]),
        Loud.recipe("channel outside a chart", &[Text])
            .view(&["", "dashboard", "list_detail"])
            .field(Measure, &["x", "series", "tooltip"]),
        Loud.recipe("channel that the chart disables", &[Measure])
            .view(&["bar_chart { disable_embedded }", "line_chart { disableEmbedded }"])
            .field(Text, &["x"]),
        Loud.recipe("description outside a big value", &[Text])
            .field(Measure, &[r#"description="Before tax""#]),
    ]
}

fn wrong_types() -> Vec<Recipe> {
    vec![
        Loud.recipe("number format on text", &[Measure])
            .field(Text, &["currency", "percent", "number=auto", "duration=days"]),
        Loud.recipe("number format on a date", &[Measure]).field(Month, &["currency", "percent"]),
        Loud.recipe("link on a number", &[Text]).field(Number, &["link", "image"]),
        Loud.recipe("y names text", &[Month, Text, Measure])
            .view(&["bar_chart { y=<1> }", "line_chart { x=<0>, y=<1> }"]),
        Loud.recipe("y on text", &[Month, Measure]).view(BAR_OR_LINE).field(Text, &["y"]),
        Loud.recipe("year over year without a date", PAIR).view(&["line_chart { mode=yoy }"]),
        Loud.recipe("year over year by year", &[Year, Measure]).view(&["line_chart { mode=yoy }"]),
    ]
}

fn wrong_fields() -> Vec<Recipe> {
    vec![
        Loud.recipe("channel names no field", PAIR).keys(&["title=Sales"]).view(&[
            "bar_chart { x=<0?>, y=<1> }",
            "line_chart { y=<1?> }",
            "viz=bar { series=<0?> }",
            "bar_chart { y=[<1>,<1?>] }",
        ]),
        Loud.recipe("channel names a field that is not output", PAIR)
            .view(&["bar_chart { y=total }", "viz=line { x=maker_id }"]),
        Loud.recipe("too many dimensions", &[Text, Month, Boolean, Measure])
            .view(BAR_OR_LINE)
            .keys(&["x=<0>", "series=<1>", "y=<3>"]),
        Loud.recipe("third dimension as a tooltip", &[Text, Month, Measure])
            .view(BAR_OR_LINE)
            .field(Text, &["tooltip"]),
        Loud.recipe("two fields for x", &[Measure])
            .view(BAR)
            .field(Text, &["x"])
            .field(Month, &["x"]),
        Loud.recipe("x given twice", &[Measure]).view(&["bar_chart { x=<1> }"]).field(Text, &["x"]),
        Loud.recipe("no dimension", &[Measure, Measure]).view(BAR_OR_LINE),
        Loud.recipe("no measure", &[Text, Number]).view(BAR_OR_LINE).keys(&["x=<0>"]),
        Loud.recipe("no measure in selected rows", &[Text, Number])
            .view(BAR_OR_LINE)
            .shaped(Selected),
        Loud.recipe("no measure after a last stage", PAIR).view(BAR_OR_LINE).shaped(Reselected),
        Loud.recipe("year over year with a series", &[Month, Text, Measure])
            .view(&["line_chart { mode=yoy }"])
            .keys(&["series=<1>"]),
        Loud.recipe("year over year with two measures", &[Month, Measure, Measure])
            .view(&["line_chart { mode=yoy, y=[<1>,<2>] }"]),
        Loud.recipe("big value with group_by", PAIR).view(&["big_value"]).keys(&["size=sm"]),
        Loud.recipe("big value after a last stage", &[Measure])
            .view(&["big_value"])
            .shaped(Reselected),
    ]
}

fn misplaced_annotations() -> Vec<Recipe> {
    vec![
        Loud.recipe("tag before a closing brace", PAIR)
            .insert(EndOfView, &["# currency", "# bar_chart"]),
        Loud.recipe("tag before a clause", PAIR).insert(
            InView,
            &[
                "# hidden\nwhere: price > 0",
                "# currency\nhaving: count() > 1",
                "# bar_chart\ntimezone: 'UTC'",
            ],
        ),
        Loud.recipe("tag at the end of the file", PAIR).insert(EndOfFile, &["# bar_chart"]),
        Loud.recipe("tag before a view's brace", PAIR)
            .insert(AboveRun, &["query: q is sales ->\n  # bar_chart\n  { group_by: brand }"]),
        Loud.recipe("model tag in a query", PAIR)
            .insert(InView, &["## currency", "##! experimental"]),
        Loud.recipe("model tag in a source", PAIR).insert(InSource, &["## theme.background=white"]),
        Loud.recipe("swallowed field", &[Text]).insert(
            InView,
            &[
                "aggregate: # label=\"Total\" total\n  row_count",
                "aggregate:\n  # currency total\n  row_count",
            ],
        ),
        Loud.recipe("swallowed only field", &[Text]).insert(
            EndOfView,
            &["aggregate: # currency total", "aggregate: # percent n is count()"],
        ),
        Loud.recipe("swallowed brace", &[Text])
            .insert(InView, &["nest: lost is { aggregate: total # currency }"]),
        Loud.recipe("reserved route", PAIR)
            .insert(AboveRun, &["#% bar_chart", "#$ note", "#* note"]),
        Loud.recipe("malformed route", PAIR)
            .insert(AboveRun, &["#bar_chart", "#(doc Sales by brand", "#label=\"Sales\""]),
        Loud.recipe("unclosed block", PAIR)
            .insert(AboveRun, &["#| bar_chart", "#|\n  bar_chart\n  |#"]),
    ]
}

fn flags() -> Vec<Recipe> {
    vec![
        Loud.recipe("broken flag", PAIR)
            .insert(TopOfFile, &["##! experimental {", "##! experimental.", "##! experimental = "]),
        Loud.recipe("needed flag is lost", PAIR).insert(
            TopOfFile,
            &[
                "##! experimental.paramters\nsource: p(n::number is 1) is ONE_ROW",
                "##! experimantal\nsource: p(n::number is 1) is ONE_ROW",
                "## experimental.parameters\nsource: p(n::number is 1) is ONE_ROW",
                "##! experimental\n##! experimental.givens\nsource: p(n::number is 1) is ONE_ROW",
            ],
        ),
        Loud.recipe("tag on except", PAIR).insert(
            TopOfFile,
            &["##! experimental.access_modifiers\nsource: p is ONE_ROW include {\n  # hidden\n  except: b\n}"],
        ),
        Trap.recipe("unneeded flag is lost", PAIR)
            .insert(TopOfFile, &["##! experimental.paramters", "## experimental.parameters"]),
    ]
}

fn traps() -> Vec<Recipe> {
    vec![
        Trap.recipe("flag set to false on a field", &[Text])
            .field(Measure, &["hidden=false", "percent=false"]),
        Trap.recipe("flag set to false in a chart", PAIR).view(&["bar_chart { stack=false }"]),
        Trap.recipe("two charts", PAIR).view(&["bar_chart line_chart", "dashboard bar_chart"]),
        Trap.recipe("two formats", &[Text])
            .field(Measure, &["currency percent", "number=auto percent"]),
        Trap.recipe("second # on a line", &[Text])
            .insert(InView, &["# currency # label=\"Total\"\naggregate: total"]),
        Trap.recipe("printf format", &[Text])
            .field(Measure, &[r#"number="%.2f""#, r#"number="%d""#]),
        Trap.recipe("bad value that is ignored", &[Text])
            .field(Measure, &["currency=eur2x", "currency { scale=thousands }"]),
        Trap.recipe("bad chart value that is ignored", PAIR)
            .view(&["bar_chart { size=large }", "bar_chart { x.limit=many }"]),
        Trap.recipe("key names no field", &[Measure]).field(Text, &["link { field=<0?> }"]),
        Trap.recipe("comparison names no field", &[Measure])
            .view(&["big_value"])
            .field(Measure, &["big_value { comparison_field=<0?> }"]),
        Trap.recipe("tag after its field", &[Text])
            .insert(InView, &["aggregate:\n  total # currency\n  row_count"]),
        Trap.recipe("tag at the end of a source", PAIR).insert(EndOfSource, &["# currency"]),
        Trap.recipe("annotation that does not parse", PAIR).insert(
            AboveRun,
            &[
                "# Sales by brand (top 10).",
                "# size=lg -- a remark",
                "# label=\"Sales",
                "# bar_chart {",
            ],
        ),
        Trap.recipe("model tag that nothing reads", PAIR)
            .insert(TopOfFile, &["## bar_chart", "## theme.tableHeaderColour=red"]),
    ]
}

fn harmless() -> Vec<Recipe> {
    vec![
        Harmless
            .recipe("view tag on a source", PAIR)
            .insert(AboveSource, &["# dashboard", "# owner=finance"]),
        Harmless
            .recipe("tag on a source's filter", PAIR)
            .insert(InSource, &["# hidden\nwhere: price > 0"]),
        Harmless.recipe("y outside a chart", &[Text]).field(Measure, &["y"]),
        Harmless.recipe("size without a chart", PAIR).view(&["size=lg"]),
        Harmless.recipe("mode on a bar chart", PAIR).view(&["bar_chart { mode=normal }"]),
        Harmless.recipe("repeated tag", &[Text]).field(Measure, &["percent percent"]),
        Harmless
            .recipe("repeated flag", PAIR)
            .insert(TopOfFile, &["##! experimental.givens\n##! experimental.givens"]),
        Harmless
            .recipe("tooltip on the chart itself", &[Month, Measure])
            .view(&["line_chart tooltip"]),
        Harmless
            .recipe("two fields for a line's x", &[Measure])
            .view(LINE)
            .field(Text, &["x"])
            .field(Month, &["x"]),
    ]
}
