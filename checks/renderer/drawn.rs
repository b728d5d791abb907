//! The charts that fail only when drawn, drawn in Chromium.

use crate::harness::node;
use crate::harness::table::compare;
use crate::linter;
use crate::project::Project;

const SOURCE: &str = r#"source: s is duckdb.sql("""
  select 'Ohio' as state, 3 as a, 1.5::double as b, date '2024-01-02' as sold_on
""") extend { measure: n is count() dimension: is_big is a > 1, period is sold_on.month, c is 1, d is 2 }
"#;
const DRAWS: &str = "draws";
const FAILS: &str = "fails";

fn chart(tag: &str, fields: &str) -> String {
    format!("# {tag}\nrun: s -> {{ group_by: {fields} }}")
}

fn pivot(outer: &str, tag: &str, body: &str) -> String {
    format!("# {outer}\nrun: s -> {{ group_by: state\n# {tag}\nnest: spread is {{ {body} }} }}")
}

#[test]
fn a_shape_is_reported_if_and_only_if_it_does_not_draw() {
    let nest = "nest: w is { group_by: state }";
    let rows = [
        (chart("scatter_chart", "a"), FAILS),
        (chart("scatter_chart", "state, period"), DRAWS),
        (chart("scatter_chart", "a, b, state, period, c, d"), DRAWS),
        (chart("scatter_chart", "a, b\n# hidden\nis_big"), FAILS),
        (chart("scatter_chart", &format!("a, b {nest}")), FAILS),
        (chart("shape_map", "state"), DRAWS),
        (chart("shape_map", "state aggregate: n"), DRAWS),
        (chart("shape_map", "state, a, period"), FAILS),
        (chart("shape_map", "state, is_big"), FAILS),
        (chart("shape_map", &format!("state {nest}")), FAILS),
        (chart("segment_map", "a, b, c"), FAILS),
        (chart("segment_map", "a, b, c, d"), DRAWS),
        (chart("segment_map", "a, b, c, d, state"), DRAWS),
        (chart("segment_map", "a, b, c, d, period"), FAILS),
        (chart("segment_map", "a, b, c, d, state, is_big"), FAILS),
        (chart("line_chart", "period, b"), FAILS),
        (chart("line_chart { size=spark }", "period aggregate: n"), DRAWS),
        (chart("bar_chart { size=spark }", "period aggregate: n"), DRAWS),
        (pivot("table", "pivot", "group_by: a"), FAILS),
        (pivot("table", "pivot", "select: a, b"), FAILS),
        (pivot("table", "pivot", "group_by: a aggregate: n"), DRAWS),
        (pivot("table", "pivot", &format!("group_by: a {nest}")), DRAWS),
        (pivot("table", "pivot.dimensions=[a]", "group_by: a, b"), DRAWS),
        (pivot("table", "pivot.dimensions=[a, n]", "group_by: a aggregate: n"), FAILS),
        (pivot("dashboard", "pivot", "group_by: a aggregate: n"), FAILS),
    ];
    let texts = Vec::from_iter(rows.iter().map(|(query, _)| format!("{SOURCE}{query}")));
    let pictures = node::ask("draw.js", &texts).into_iter().zip(&texts).map(|(picture, text)| {
        // A nest that is pivoted loses its own heading.
        let works = match text.contains("pivot") {
            true => picture["text"]
                .as_str()
                .is_some_and(|it| it.contains("Ohio") && !it.contains("spread")),
            false => picture["hasChart"] == true,
        };
        if works { DRAWS } else { FAILS }.to_owned()
    });
    compare(&rows, pictures);

    let project = |text: &String| Project {
        files: [("a.malloy".into(), text.clone())].into(),
        entry: "a.malloy".into(),
    };
    let projects = Vec::from_iter(texts.iter().map(project));
    let verdicts =
        linter::findings(&Vec::from_iter(&projects)).into_iter().map(|found| match &found[..] {
            [] => DRAWS.to_owned(),
            [finding] if finding.rule == "chart-shape" => FAILS.to_owned(),
            _ => found[0].summary(),
        });
    compare(&rows, verdicts);
}
