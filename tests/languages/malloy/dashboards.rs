//! What depends on a file standing in a package's `dashboards` folder, under each host.

use crate::harness::sandbox::Sandbox;
use crate::harness::table::compare;

const MODEL: &str = "given: AREA :: string is ''
source: s is duckdb.table('s.csv') extend {
  dimension: place is upper(a)
  view: by_area is { where: area = $AREA; group_by: area }
  view: all_rows is { select: * }
}";
const PUBLISHER: (&str, &str) = ("publisher.json", "{}");
const MALLOYYO: (&str, &str) = ("malloy-config.json", r#"{ "malloyyo": {} }"#);

fn findings(sandbox: &Sandbox, arguments: &str) -> String {
    let run = sandbox.run(&format!("lint --output-format json {arguments}"));
    let pairs = run.each("severity").into_iter().zip(run.each("rule"));
    Vec::from_iter(pairs.map(|(severity, rule)| format!("{severity} {rule}"))).join(", ")
}

/// Each row is a dashboard's text after its import, and its findings.
fn check(files: &[(&str, &str)], rows: &[(&str, &str)]) {
    let sandbox = Sandbox::with(files);
    sandbox.write("model.malloy", MODEL);
    compare(
        rows,
        rows.iter().map(|(text, _)| {
            let page = format!("import {{ s }} from '../model.malloy'\n{text}");
            sandbox.write("dashboards/page.malloy", page);
            findings(&sandbox, "dashboards/page.malloy")
        }),
    );
}

#[test]
fn each_host_has_its_own_demands() {
    const ON_VIEW: &str = "source: t is s extend {\n# artifact\nview: v is all_rows }";
    // The findings under Publisher, under Malloyyo, and with no host.
    let rows = [
        ("## artifact { tiles=['s -> all_rows'] }", ["", "", ""]),
        ("## artifact { tiles=['s -> place'] }", ["error invalid-tile", "", ""]),
        ("## artifact { tiles=['s -> column'] }", ["error invalid-tile", "", ""]),
        (
            "## artifact { tiles=['s -> al_rows'] }",
            ["error invalid-tile", "warning invalid-tile", "warning invalid-tile"],
        ),
        (
            "## artifact { tiles=['t -> all_rows'] }",
            ["error invalid-tile", "error invalid-tile", "warning invalid-tile"],
        ),
        ("## artifact tiles=['s -> all_rows']", ["error invalid-artifact", "", ""]),
        ("## artifact { title=A }", ["error invalid-artifact", "warning invalid-artifact", ""]),
        ("## artifact\n# artifact\nquery: q is s -> all_rows", ["", "", ""]),
        ("## artifact\nimport 'unseen.malloy'", ["", "", ""]),
        (
            "# artifact\nrun: s -> all_rows",
            ["error invalid-artifact", "warning invalid-artifact", ""],
        ),
        (ON_VIEW, ["error invalid-artifact", "", ""]),
        (
            "## artifact { tiles=['s -> all_rows'] dashboard_columns=2 }",
            ["", "warning invalid-artifact", ""],
        ),
        (
            "# artifact\nquery: q is s -> by_area",
            ["warning missing-given", "", "warning missing-given"],
        ),
        (
            "# artifact { givens.B=1 }\nquery: q is s -> all_rows",
            ["warning missing-given", "", "warning missing-given"],
        ),
        ("source: shared is s", ["", "", ""]),
    ];
    for (index, marker) in [PUBLISHER, MALLOYYO, ("other.json", "{}")].into_iter().enumerate() {
        check(&[marker], &rows.map(|(text, expected)| (text, expected[index])));
    }
}

#[test]
fn malloyyo_is_inferred_from_each_of_its_files() {
    let server = |fields: &str| format!(r#"{{ "mcpServers": {{ "a": {{ {fields} }} }} }}"#);
    let tile = "## artifact { tiles=['s -> place'] }";
    for (name, text, expected) in [
        ("malloyyo.json", "{}".to_owned(), ""),
        (".mcp.json", server(r#""command": "malloyyo""#), ""),
        (".mcp.json", server(r#""command": "npx", "args": ["@malloydata/malloyyo@1"]"#), ""),
        (".mcp.json", server(r#""command": "other""#), "error invalid-tile"),
        ("malloy-config.json", "[not json".to_owned(), "error invalid-tile"),
        ("motly-config.motly", "malloy.apps = [malloyyo]".to_owned(), ""),
    ] {
        check(&[PUBLISHER, (name, &text)], &[(tile, expected)]);
    }
}

#[test]
fn a_dashboard_is_withheld_or_shares_its_name() {
    let page = "# artifact { name=other }\nquery: q is s -> all_rows";
    let other = ("dashboards/other.malloy", "# artifact\nquery: q is s -> v");
    let curated = ("publisher.json", "\u{feff}{ \"explores\": [\"model.malloy\"] }");
    check(&[PUBLISHER, other], &[(page, "")]);
    check(&[curated, other], &[(page, "warning invalid-artifact")]);
    check(&[MALLOYYO, other], &[(page, "error invalid-artifact")]);
}

#[test]
fn a_drill_follows_its_dashboard_through_the_cache_and_the_hook() {
    let model = "source: s is t extend {\n# drill { to=page }\ndimension: a is b }";
    let page = "# artifact\nquery: q is s -> v";
    let sandbox =
        Sandbox::with(&[PUBLISHER, ("model.malloy", model), ("dashboards/page.malloy", page)]);
    assert_eq!(findings(&sandbox, ""), "");
    sandbox.write("dashboards/page.malloy", "query: q is s -> v");
    assert_eq!(findings(&sandbox, "--dependents dashboards/page.malloy"), "error invalid-drill");
    sandbox.write("dashboards/page.malloy", page);
    assert_eq!(findings(&sandbox, ""), "");
    std::fs::remove_file(sandbox.path("dashboards/page.malloy")).unwrap();
    assert_eq!(findings(&sandbox, ""), "error invalid-drill");
}
