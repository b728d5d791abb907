//! Views with one mistake each, of which Malloy need not complain.

use crate::recipe::Column::*;
use crate::recipe::Place::*;
use crate::recipe::Recipe;
use crate::recipe::Sort::{Harmless, Trap};
use crate::right::LINE;
use crate::slips::PAIR;

pub fn recipes() -> Vec<Recipe> {
    traps().into_iter().chain(harmless()).collect()
}

fn traps() -> Vec<Recipe> {
    vec![
        Trap.recipe("flag set to false on a field", &[Text])
            .found_by(&["flag-set-to-false"])
            .field(Measure, &["hidden=false", "percent=false"]),
        Trap.recipe("flag set to false in a chart", PAIR)
            .found_by(&["flag-set-to-false"])
            .view(&["bar_chart { stack=false }"]),
        Trap.recipe("two charts", PAIR)
            .found_by(&["conflicting-tags"])
            .view(&["bar_chart line_chart", "dashboard bar_chart"]),
        Trap.recipe("two formats", &[Text])
            .found_by(&["conflicting-tags"])
            .field(Measure, &["currency percent", "number=auto percent"]),
        Trap.recipe("second # on a line", &[Text])
            .found_by(&["commented-out-tag"])
            .insert(InView, &["# currency # label=\"Total\"\naggregate: total"]),
        Trap.recipe("printf format", &[Text])
            .found_by(&["ignored-tag-value"])
            .field(Measure, &[r#"number="%.2f""#, r#"number="%d""#]),
        Trap.recipe("bad value that is ignored", &[Text])
            .found_by(&["ignored-tag-value"])
            .field(Measure, &["currency=eur2x", "currency { scale=thousands }"]),
        Trap.recipe("bad chart value that is ignored", PAIR)
            .found_by(&["ignored-tag-value"])
            .view(&["bar_chart { size=large }", "bar_chart { x.limit=many }"]),
        Trap.recipe("key names no field", &[Measure])
            .found_by(&["unknown-field"])
            .field(Text, &["link { field=<0?> }"]),
        Trap.recipe("comparison names no field", &[Measure])
            .found_by(&["unknown-field"])
            .view(&["big_value"])
            .field(Measure, &["big_value { comparison_field=<0?> }"]),
        Trap.recipe("tag after its field", &[Text])
            .found_by(&["trailing-tag"])
            .insert(InView, &["aggregate:\n  total # currency\n  row_count"]),
        Trap.recipe("tag at the end of a source", PAIR)
            .found_by(&["dangling-annotation"])
            .insert(EndOfSource, &["# currency"]),
        Trap.recipe("annotation that does not parse", PAIR)
            .found_by(&["syntax-error", "annotation-as-comment"])
            .insert(
                AboveRun,
                &[
                    "# Sales by brand (top 10).",
                    "# size=lg -- a remark",
                    "# label=\"Sales",
                    "# bar_chart {",
                ],
            ),
        Trap.recipe("model tag that nothing reads", PAIR)
            .found_by(&["misspelt-tag", "ignored-tag"])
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
