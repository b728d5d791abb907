//! The commands that take a stack by its name, and `eval --check`.

use serde_json::json;

use crate::harness::sandbox::{Run, Sandbox};

const CONFIG: &str = "\
stacks.prod { layers = [\"base.motly\", \"prod.motly\"]  schema = \"schema.motly\" }
stacks.tenants { layers = [\"base.motly\"]  each = \"tenants/*.motly\" }
";
const SCHEMA: &str = "REQUIRED { port = integer  key.VALUE = string { MIN_LENGTH = 8 } }\n\
    OPTIONAL.old = flag { DEPRECATED }\n";

fn project() -> Sandbox {
    Sandbox::with(&[
        ("motly-config.motly", CONFIG),
        ("schema.motly", SCHEMA),
        ("base.motly", "port = 1\nkey = @env.KEY\n"),
        ("prod.motly", "port = 2\n"),
        ("tenants/a.motly", "alias = $port\n"),
        ("tenants/b.motly", "alias = $key\n"),
    ])
}

#[test]
fn config_lists_the_stacks_above_and_below() {
    let sandbox = project();
    sandbox.write("inner/motly-config.motly", "stacks.own.layers = [\"a.motly\"]");
    sandbox.write("inner/a.motly", "a = 1");
    let expected = "\
prod  # motly-config.motly:1
  base.motly
  prod.motly
  schema: schema.motly
tenants/a  # motly-config.motly:2
  base.motly
  tenants/a.motly
tenants/b  # motly-config.motly:2
  base.motly
  tenants/b.motly
own  # inner/motly-config.motly:1
  inner/a.motly
";
    assert_eq!(sandbox.run("config").exits(0).stdout, expected);
    assert_eq!(sandbox.run("eval --stack own").exits(0).json(), json!({ "a": 1 }));

    sandbox.write("other/motly-config.motly", "stacks.own.layers = [\"../base.motly\"]");
    sandbox.run("lint --stack own").exits(2).says("both have a stack `own`");
    let run = Sandbox::with(&[]).run("config").exits(0).says("no configuration here has `stacks`");
    assert_eq!(run.stdout, "");
}

#[test]
fn a_layer_in_braces_is_optional_and_a_namesake_adds_folders() {
    let config = "stacks.t { layers = [\"{local}.motly\"]  each = \"*/*.motly\" }";
    let sandbox = Sandbox::with(&[("motly-config.motly", config), ("eu/acme.motly", "a")]);
    assert_eq!(sandbox.run("eval --stack t/acme").exits(0).json(), json!({ "a": {} }));
    sandbox.write("local.motly", "b");
    sandbox.write("us/acme.motly", "");
    assert_eq!(sandbox.run("eval --stack t/eu/acme").exits(0).json(), json!({ "b": {}, "a": {} }));
}

#[test]
fn lint_checks_only_the_named_stacks() {
    let sandbox = project();
    sandbox.write("tenants/b.motly", "alias = $nothing\n");
    sandbox.write("lone.motly", "a = ");
    sandbox.run("lint --stack prod --stack tenants/a --deny-warnings").exits(0).says("3 files");
    sandbox.run("lint --stack tenants").exits(1).says("unresolved-reference");
    sandbox.run("lint --stack prd").exits(2).says("did you mean `prod`?");
    sandbox.run("lint --stack prod base.motly").exits(2);
}

#[test]
fn a_layer_that_other_stacks_share_is_checked_but_not_judged_for_them() {
    let sandbox = project();
    let base = "port = 1\nkey = $alias  # motly: ignore[unresolved-reference]\nnote = \"\\q\"\n";
    sandbox.write("base.motly", base);
    sandbox.write("tenants/a.motly", "alias = \"\\q\"\n");
    let run = sandbox.run("lint --stack tenants/a --unsafe-fixes --output-format json");
    assert_eq!(
        (run.each("path"), run.each("rule")),
        (vec!["base.motly".into()], vec!["useless-escape".into()])
    );
    assert_eq!(sandbox.read("base.motly"), base);
    assert_ne!(sandbox.read("tenants/a.motly"), "alias = \"\\q\"\n");
}

#[test]
fn an_override_is_repeated_only_if_it_is_so_in_every_stack() {
    let config = "stacks.a.layers = [\"a.motly\", \"top.motly\"]\nstacks.b.layers = [\"b.motly\", \"top.motly\"]\n";
    let sandbox = Sandbox::with(&[
        ("motly-config.motly", config),
        ("a.motly", "x = 1\ny = 1\n"),
        ("b.motly", "x = 1\ny = 2\n"),
        ("top.motly", "x = 1\ny = 1\n"),
    ]);
    sandbox.run("lint --deny-warnings").exits(0);
    let on = "overrides = [{ files = [\"top.motly\"]  rules.repeated_override = warning }]";
    sandbox.write("motly-config.motly", format!("{config}{on}"));
    for arguments in ["", "top.motly", "--dependents a.motly"] {
        let run = sandbox.run(&format!("lint --output-format json {arguments}"));
        assert_eq!(run.each("message"), ["`x` already has this value (in the stacks `a`, `b`)"]);
    }
    sandbox.run("lint --stack a --deny-warnings").exits(0);
}

#[test]
fn a_layer_that_sets_two_near_keys_stays_clean_under_a_higher_one() {
    let layers =
        [("0.motly", "port = 1"), ("1.motly", "port = 2\nports = 3"), ("2.motly", "port = 4")];
    Sandbox::with(&layers).run("lint --layers 0.motly 1.motly 2.motly --deny-warnings").exits(0);
}

#[test]
fn a_schema_is_inferred_from_the_results_of_stacks() {
    let sandbox = project();
    sandbox.run("schema infer tenants/a.motly").exits(1).says("pass `--stack`");
    let inferred = |flags: &str| sandbox.run(&format!("schema infer {flags}")).exits(0).stdout;
    let all = inferred("--stack");
    assert_eq!(all, inferred("--stack prod --stack tenants"));
    assert!(all.split_once("OPTIONAL").unwrap().1.contains("alias"), "{all}");
    assert!(!inferred("--stack tenants").contains("OPTIONAL"));
    sandbox.write("schema.motly", all);
    sandbox.run("lint --schema schema.motly --deny-warnings").exits(0);

    sandbox.write("tenants/b.motly", "alias = $nothing");
    sandbox.run("schema infer --stack").exits(1).says("in the stack `tenants/b`");
    Sandbox::with(&[]).run("schema infer --stack").exits(2).says("no configuration here");
}

fn with_key(sandbox: &Sandbox, arguments: &str, key: &str) -> Run {
    Run::of(sandbox.command(arguments).env("KEY", key), "")
}

#[track_caller]
fn prints_nothing(run: Run, code: i32, message: &str) {
    assert_eq!(run.exits(code).says(message).stdout, "");
}

#[test]
fn eval_check_prints_only_data_that_passes() {
    let sandbox = project();
    let checked = sandbox.run("eval --stack prod --check").exits(0);
    assert_eq!(checked.stdout, sandbox.run("eval --stack prod").stdout);
    sandbox.write("prod.motly", "old\n");
    sandbox
        .run("eval --stack prod --check")
        .exits(0)
        .says("deprecated-property")
        .says("\"port\": 1");

    sandbox.write("prod.motly", "port = x  # motly: ignore[wrong-type]\n");
    sandbox.write("motly-config.motly", format!("{CONFIG}rules.wrong_type = off"));
    sandbox.run("eval --stack prod").exits(0);
    for flags in ["", "--get key", "--to tree", "--to motly"] {
        prints_nothing(sandbox.run(&format!("eval --stack prod --check {flags}")), 1, "wrong-type");
    }
    sandbox.write("prod.motly", "port = $nothing\n");
    prints_nothing(sandbox.run("eval --stack prod --check --to tree"), 1, "unresolved-reference");
}

#[test]
fn eval_check_sees_every_variable_and_shows_none() {
    let sandbox = project();
    let arguments = "eval --stack prod --check --env";
    assert_eq!(with_key(&sandbox, arguments, "long enough").exits(0).json()["key"], "long enough");
    for flags in ["", "--get port"] {
        let run = with_key(&sandbox, &format!("{arguments} {flags}"), "hunter2");
        assert!(!run.stderr.contains("hunter2"));
        prints_nothing(run, 1, "length-violation");
    }
    prints_nothing(sandbox.run(arguments), 1, "`KEY` is not set");
}

#[test]
fn eval_check_fails_where_it_cannot_check() {
    let sandbox = project();
    prints_nothing(sandbox.run("eval --stack tenants/a --check"), 2, "needs a schema");
    sandbox.run("eval base.motly --check --schema schema.motly").exits(0);
    prints_nothing(sandbox.run("eval base.motly --check --schema none.motly"), 2, "none.motly");
    sandbox.write("remote.motly", "#! url=\"https://example.invalid/s.motly\"\na = 1\n");
    prints_nothing(sandbox.run("eval remote.motly --check"), 2, "could not be applied");

    sandbox.write("a.lacl", "port = x\n");
    sandbox.write("s.lacl", "@schema\nport: int\n");
    sandbox.write("a.moon", "a: 1\n");
    prints_nothing(sandbox.run("eval a.lacl --check"), 2, "needs a schema");
    prints_nothing(sandbox.run("eval a.moon --check"), 2, "needs a schema");
    prints_nothing(sandbox.run("eval a.lacl --check --schema s.lacl"), 1, "a.lacl:1");
}
