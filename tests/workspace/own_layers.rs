//! Where a finding is shown when it holds in only some of the stacks that share its statement.

use super::stacks::found;
use crate::harness::sandbox::Sandbox;

const CONFIG: &str = "motly-config.motly";
const STACKS: &str =
    r#"stacks.t { layers = ["base.motly"]  each = "t/*.motly"  schema = "schema.motly" }"#;
const SCHEMA: &str = "TYPES.Db { REQUIRED.name = string  OPTIONAL { host = string  port = integer } }\n\
    REQUIRED.db = Db\nADDITIONAL = accept\n";
const NONE: [&str; 0] = [];

/// Of three tenants, `c` lacks `db.name`.
fn project(changes: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(&[
        (CONFIG, STACKS),
        ("schema.motly", SCHEMA),
        ("base.motly", "db { host = h }\n"),
        ("t/a.motly", "db.name = a\n"),
        ("t/b.motly", "db.name = b\n"),
        ("t/c.motly", "id = 3\ndb.port = 1\n"),
    ]);
    changes.iter().for_each(|(name, text)| sandbox.write(name, text));
    sandbox
}

#[test]
fn a_key_that_some_stacks_lack_is_reported_in_their_own_layers() {
    let sandbox = project(&[]);
    for paths in ["", "base.motly", "t/c.motly", "t", "--dependents schema.motly"] {
        assert_eq!(found(&sandbox, paths), ["t/c.motly:2 missing-required t/c"], "{paths}");
    }
    sandbox.run("lint").exits(1).says("base.motly:1:1");
    sandbox.write("t/b.motly", "");
    let both = ["t/b.motly:1 missing-required t/b", "t/c.motly:2 missing-required t/c"];
    assert_eq!(found(&sandbox, ""), both);
    sandbox.write("t/a.motly", "");
    assert_eq!(found(&sandbox, ""), ["base.motly:1 missing-required t/a t/b t/c"]);
}

#[test]
fn a_shared_top_layer_is_no_stack_s_own() {
    let stack = |it| format!("stacks.{it}.layers = [\"t/{it}.motly\", \"top.motly\"]\n");
    let top = ("top.motly", "#! url=\"schema.motly\"\n");
    let sandbox = project(&[(CONFIG, &(stack("a") + &stack("c"))), top, ("t/c.motly", "id = 3")]);
    assert_eq!(found(&sandbox, ""), ["t/c.motly:1 missing-required c"]);
}

#[test]
fn added_comments_do_not_hide_a_later_tenant() {
    let sandbox = project(&[("t/b.motly", "")]);
    sandbox.run("lint --add-ignores base.motly").exits(1);
    sandbox.run("lint --add-ignores").exits(0);
    assert_eq!(sandbox.read("base.motly"), "db { host = h }\n");
    assert_eq!(
        sandbox.read("t/c.motly"),
        "id = 3\n# motly: ignore[missing-required]\ndb.port = 1\n"
    );
    assert_eq!(found(&sandbox, ""), NONE);

    // They go on working when every stack lacks the key.
    std::fs::remove_file(sandbox.path("t/a.motly")).unwrap();
    assert_eq!(found(&sandbox, ""), NONE);
    sandbox.write("t/d.motly", "db.port = 2");
    sandbox.write("t/e.motly", "db.name = e");
    assert_eq!(found(&sandbox, ""), ["t/d.motly:1 missing-required t/d"]);
}

#[test]
fn a_finding_that_stays_in_the_base_does_not_stop_other_comments() {
    let sandbox = project(&[("t/a.motly", "on = true\n"), ("t/b.motly", "")]);
    sandbox.run("lint --add-ignores t").exits(1);
    assert_eq!(sandbox.read("t/a.motly"), "# motly: ignore[bare-boolean]\non = true\n");
}

#[test]
fn the_comments_and_settings_of_the_shared_layer_still_count() {
    let sandbox =
        project(&[("base.motly", "# motly: ignore[missing-required]\ndb { host = h }\n")]);
    for paths in ["", "base.motly", "t/c.motly"] {
        assert_eq!(found(&sandbox, paths), NONE, "{paths}");
    }
    for (file, level, findings) in [("base", "off", 0), ("base", "warning", 1), ("c", "off", 0)] {
        let config = format!(
            "{STACKS}\noverrides = [{{ files = [\"{file}.motly\"]  rules.missing_required = {level} }}]"
        );
        let sandbox = project(&[(CONFIG, &config)]);
        sandbox.run("lint").exits(0);
        assert_eq!(found(&sandbox, "").len(), findings, "{file} {level}");
    }
}

#[test]
fn a_wrong_value_moves_only_if_at_most_half_of_the_stacks_inherit_it() {
    let base = ("base.motly", "db { name = n  port = unset }\n");
    let sandbox = project(&[base]);
    assert_eq!(found(&sandbox, ""), ["base.motly:1 wrong-type t/a t/b"]);
    sandbox.write("t/b.motly", "db.port = 2");
    assert_eq!(found(&sandbox, ""), ["t/a.motly:1 wrong-type t/a"]);
    sandbox.run("lint --add-ignores").exits(0);
    assert_eq!(sandbox.read("base.motly"), base.1);
    for paths in ["", "t/a.motly", "base.motly"] {
        assert_eq!(found(&sandbox, paths), NONE, "{paths}");
    }
}

#[test]
fn a_statement_that_breaks_a_shared_one_gets_the_finding() {
    let base = ("base.motly", "db.name = n\nregion = eu\nzone = $region\n");
    let sandbox = project(&[base, ("t/b.motly", "\n-region"), ("t/c.motly", "\n\n-region")]);
    let expected = ["t/b.motly:2 unresolved-reference t/b", "t/c.motly:3 unresolved-reference t/c"];
    assert_eq!(found(&sandbox, ""), expected);
}

#[test]
fn a_deletion_that_another_stack_needs_is_not_reported() {
    let stack = |it| format!("stacks.{it}.layers = [\"{it}.motly\", \"top.motly\"]\n");
    let sandbox = Sandbox::with(&[
        (CONFIG, &(stack("a") + &stack("b"))),
        ("a.motly", "debug"),
        ("b.motly", "quiet"),
        ("top.motly", "-debug\n"),
    ]);
    for paths in ["", "top.motly", "b.motly"] {
        assert_eq!(found(&sandbox, paths), NONE, "{paths}");
    }
    sandbox.write("top.motly", "-debug  # motly: ignore[delete-of-missing-key]\n-other\n");
    assert_eq!(found(&sandbox, ""), ["top.motly:2 delete-of-missing-key a b"]);
}
