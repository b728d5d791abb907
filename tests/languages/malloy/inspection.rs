//! `motly eval` and `motly why` on a Malloy file.

use serde_json::json;

use crate::harness::sandbox::{Run, Sandbox};

const BASE: &str = "## theme.background=red
# label=Orders
#@ persist
source: orders is duckdb.table('orders.csv') extend {
  # currency=usd0 label=Sales
  measure: total is price.sum()
  dimension: `the day` is day, secret is 1
  # bar_chart { x=month } size=lg
  view: by_month is { group_by: month; aggregate: total }
}
source: private_source is orders
export { orders }";
const MODEL: &str = "import 'lib/base.malloy'
## theme.fontFamily=serif
source: recent is orders extend {
  except: secret
  rename: sales is total
  # -size bar_chart.stack
  # label=\"broken
  view: stacked is by_month + { limit: 3 }
  join_one: other is orders on true
}
# hidden from the public
run: recent -> { aggregate:
  # label=Net link.field=$label
  sales }";

fn project() -> Sandbox {
    Sandbox::with(&[("lib/base.malloy", BASE), ("model.malloy", MODEL)])
}

#[test]
fn eval_lists_every_object_with_the_tags_in_force() {
    let entries = project().run("eval model.malloy").exits(0).says("does not parse").json();
    let paths = Vec::from_iter(entries.as_object().unwrap().keys().map(String::as_str));
    let expected = "## orders orders.total orders.`the day` orders.secret orders.by_month \
        orders.by_month.month orders.by_month.total recent recent.`the day` recent.by_month \
        recent.by_month.month recent.by_month.total recent.sales recent.stacked recent.stacked.month \
        recent.stacked.total recent.other run[0] run[0].sales";
    assert_eq!(paths.join(" "), expected);
    for (path, tags) in [
        ("##", json!({ "theme": { "background": "red", "fontFamily": "serif" } })),
        ("recent.stacked", json!({ "bar_chart": { "x": "month", "stack": {} } })),
        ("recent.other", json!({ "label": "Orders" })),
        ("run[0]", json!({ "hidden": {}, "from": {}, "the": {}, "public": {} })),
        ("run[0].sales", json!({ "currency": "usd0", "label": "Net", "link": { "field": {} } })),
    ] {
        assert_eq!(entries[path]["tags"], tags, "{path}");
    }
    let source = json!({ "kind": "source", "tags": { "label": "Orders" }, "routes": { "@": { "persist": {} } } });
    assert_eq!(entries["recent"], source);
}

#[test]
fn eval_finds_one_object_or_says_why_not() {
    let sandbox = project();
    let joined = sandbox.run("eval model.malloy --get recent.other.total").exits(0).json();
    assert_eq!(joined["recent.other.total"]["tags"]["label"], "Sales");
    for (path, cause) in [
        ("recnt", "there is no `recnt`; did you mean `recent`?"),
        ("private_source", "there is no `private_source`"),
        ("recent.secret", "there is no `recent.secret`"),
        ("orders.price", "if it is a column, it has no tags"),
        ("run[1]", "there is no `run[1]`"),
    ] {
        sandbox.run(&format!("eval model.malloy --get {path}")).exits(1).says(cause);
    }
    sandbox.run("eval model.malloy lib/base.malloy").exits(2).says("one Malloy file");
    sandbox.run("eval model.malloy --to tree").exits(2).says("as JSON");
}

#[test]
fn why_shows_each_annotation_in_order_and_in_its_file() {
    let shown = project().run("why model.malloy --path recent.stacked").exits(0).stdout;
    let lines = shown.lines().map(str::trim).filter(|it| it.starts_with(['n', '┌', 'I']));
    let expected = [
        "note: inherited from the view `by_month`",
        "┌─ lib/base.malloy:8:3",
        "note: on the view `stacked`",
        "┌─ model.malloy:6:3",
        "note: on the view `stacked`, but discarded, because it does not parse",
        "┌─ model.malloy:7:3",
        r#"In the end, `recent.stacked` has the tags {"bar_chart":{"x":"month","stack":{}}}"#,
    ];
    assert_eq!(Vec::from_iter(lines), expected);
}

#[test]
fn both_say_what_is_unknown() {
    let model = "import 'gone.malloy'\nimport 'https://example.com/a.malloy'\nimport 'a.malloy'\n\
                 # label=A\nquery: q is far -> v\nquery: all is duckdb.table('t') -> { select: * }";
    let sandbox = Sandbox::with(&[("a.malloy", model)]);
    let run = sandbox.run("eval a.malloy").exits(0).says("'gone.malloy' cannot be read");
    let entries = run.says("is not a local file").says("leads round in a circle").json();
    assert_eq!(entries["##"]["unknown"], json!(["tags", "names"]));
    assert_eq!(entries["q"]["unknown"], json!(["tags", "fields"]));
    assert_eq!(entries["all"]["unknown"], json!(["fields"]));
    sandbox.run("why a.malloy --path q").exits(0).says("It may have more tags");
    sandbox.run("why a.malloy --path far").exits(1).says("`far` is unknown");
}

#[test]
fn views_that_double_at_each_step_end_at_a_limit() {
    let views = (1..60).map(|n| format!("view: v{n} is {{ nest: a is v{0}, b is v{0} }}\n", n - 1));
    let tags = "a".repeat(20_000);
    let model = format!(
        "source: s is t extend {{\n#\" {tags}\nview: v0 is {{ select: a }}\n{}}}",
        String::from_iter(views)
    );
    let sandbox = Sandbox::with(&[("a.malloy", &model)]);
    sandbox.run("eval a.malloy").exits(1).says("limit-exceeded");
    sandbox.run("eval a.malloy --get s.v2").exits(0);
}

#[test]
fn the_manual_shows_what_its_commands_print_for_the_example() {
    let page = include_str!("../../../docs/malloy-projects.md");
    let block = |language: &str, index: usize| {
        let after = page.split(&format!("```{language}\n")).nth(index + 1).unwrap();
        after.split_once("```").unwrap().0
    };
    let run = |command: &str| {
        let mut command = project().command(command.trim().trim_start_matches("motly "));
        Run::of(command.current_dir(env!("CARGO_MANIFEST_DIR")), "").exits(0)
    };
    assert_eq!(run(block("sh", 0)).stdout, block("json", 0));
    run(block("sh", 1)).says("inherited from the measure `sales`");
    run("lint --no-cache --deny-warnings examples/dashboard").says("3 files checked");
}
