//! Malloy in fences, notebooks and `.malloysql` files.

use crate::harness::sandbox::Sandbox;
use crate::harness::table::findings;

#[test]
fn a_fence_gets_only_the_findings_that_hold_in_any_context() {
    let rows = [
        ("# bar_chart\n# line_chart\n# size=sm\n# size=lg\n# my_tag", ""),
        ("# colspan=2 stack\nrun: s -> { # bar_chart\ngroup_by: a }\n# currency", ""),
        ("# bar_chart { ... }\n# label=<text>\n# size=sm|md\n#@ persist", ""),
        ("# bar_chrat\n# size=huge\n# viz=pie", "misspelt-tag ignored-tag-value invalid-tag-value"),
        ("# bar_chart {\n## experimental", "syntax-error ignored-tag"),
        ("aggregate: total # currency", "trailing-tag"),
        ("// motly: ignore[misspelt-tag]\n# bar_chrat", ""),
    ];
    for (language, lead) in [("markdown", "# Title, here\n"), ("malloy", ">>>markdown\n# A, b\n")] {
        let fenced = rows.map(|(code, _)| format!("{lead}```malloy\n{code}\n```\n"));
        let rows = Vec::from_iter(fenced.iter().zip(rows).map(|(text, row)| (&**text, row.1)));
        findings(language, &rows);
        findings(language, &[(&format!("{lead}```malloy ignore\n# bar_chrat\n```"), "")]);
    }
}

#[test]
fn fixes_keep_a_fence_in_its_quote_and_fmt_leaves_it_alone() {
    let before = "> ```malloy\r\n> aggregate:\r\n>   a # image.width=3em\r\n>   b\r\n> ```\r\n";
    for (name, lead) in [("a.md", ""), ("a.malloynb", ">>>markdown\r\n")] {
        let sandbox = Sandbox::with(&[(name, &format!("{lead}{before}"))]);
        sandbox.run(&format!("fmt --check {name}")).exits(0);
        sandbox.run(&format!("lint --fix {name}")).exits(0).says("trailing-tag");
        sandbox.run(&format!("lint --unsafe-fixes --deny-warnings {name}")).exits(0);
        let after = before.replace("a # image.width=3em", "# image.width=\"3em\"\r\n>   a");
        assert_eq!(sandbox.read(name), format!("{lead}{after}"));
    }
}

#[test]
fn a_walk_lints_the_malloy_cells_of_a_malloysql_file() {
    let cells =
        "-- connection: duckdb\n/* # a= */\n>>>sql\n# b=\n>>>malloy\n# bar_chrat\nrun: s -> v";
    let sandbox = Sandbox::with(&[("a.malloysql", cells), ("b.malloysql", "SELECT 1 # a=\n")]);
    let run = sandbox.run("lint --output-format concise").exits(0).says("2 files checked");
    assert!(run.stdout.starts_with("a.malloysql:6:3: warning[misspelt-tag]"), "{}", run.stdout);
    assert_eq!(run.stdout.lines().count(), 1);
}

#[test]
fn a_notebook_is_one_model() {
    let source = ">>>malloy\nsource: s is t extend {\n# currency\nmeasure: m is count() }\n";
    let notebook = format!("{source}>>>malloy\nrun: s -> {{\n# percent\naggregate: m }}");
    findings("malloy", &[(&notebook, "conflicting-tags")]);
}
