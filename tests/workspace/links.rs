//! Files with several names.

use std::os::unix::fs::symlink;

use crate::harness::sandbox::{Run, Sandbox};

const CONFIG: &str = "motly-config.motly";

#[test]
fn a_walk_writes_nothing_through_a_link_that_leaves_it() {
    let messy = "a=1\nb b  # motly: ignore[duplicate-key, bare-boolean]\n";
    let targets = ["outside.motly", "conf/vendor/a.motly", "conf/built.motly", "conf/built.txt"];
    let sandbox = Sandbox::with(&[(CONFIG, "exclude = [\"vendor/\"]"), (".gitignore", "built.*")]);
    std::fs::create_dir(sandbox.path("conf")).unwrap();
    for (index, target) in targets.iter().enumerate() {
        sandbox.write(target, messy);
        symlink(sandbox.path(target), sandbox.path(format!("conf/{index}.motly"))).unwrap();
    }
    sandbox.run("fmt --check conf").exits(0);
    sandbox.run("fmt conf").exits(0).says("conf/0.motly links to a file outside the search");
    sandbox.run("lint --fix conf").says("3 files checked");
    sandbox.run("fmt conf/1.motly").says("1 excluded");
    assert_eq!(targets.map(|target| sandbox.read(target)), [messy; 4]);
    sandbox.run("lint --fix conf conf/0.motly").says("1 fix applied");
    assert_ne!(sandbox.read("outside.motly"), messy);
}

#[test]
fn the_real_path_decides_settings_and_schema() {
    let sandbox = Sandbox::with(&[
        ("prod/motly-config.motly", "format.indent = 4\n"),
        ("prod/app.motly", "#! schema=x-app url=\"./schema.motly\"\nport {\nx\n}\n"),
        ("prod/schema.motly", "REQUIRED { port = number }\n"),
    ]);
    symlink("prod/app.motly", sandbox.path("current.motly")).unwrap();
    symlink("prod", sandbox.path("live")).unwrap();
    let lint = |paths: &str| sandbox.run(&format!("lint --output-format json {paths}")).exits(1);
    let direct = lint("prod/app.motly");
    assert_eq!(lint("").stdout, direct.stdout);
    for name in ["current.motly", "live/app.motly"] {
        assert_eq!(lint(name).each("message"), direct.each("message"));
    }
    sandbox.run("fmt current.motly").exits(0);
    assert!(sandbox.read("prod/app.motly").contains("\n    x\n"));
    sandbox.run("fmt --check . current.motly live").exits(0);
}

#[test]
fn hard_links_are_linted_under_each_name_and_fixed_once() {
    let sandbox = Sandbox::with(&[
        ("a.motly", "a = true\n"),
        ("z/motly-config.motly", "rules.bare_boolean = error"),
    ]);
    std::fs::hard_link(sandbox.path("a.motly"), sandbox.path("z/a.motly")).unwrap();
    let run = sandbox.run("lint --output-format json").exits(1);
    assert_eq!(run.each("severity"), ["warning", "error"]);
    sandbox.run("lint --unsafe-fixes").exits(0).says("no findings, 1 fix applied");
}

#[test]
fn anchored_patterns_hold_through_a_linked_root() {
    let sandbox =
        Sandbox::with(&[("real/c.motly", "exclude = [\"/gen/\"]\n"), ("real/gen/a.motly", "a a")]);
    symlink("real", sandbox.path("link")).unwrap();
    for arguments in ["real/c.motly link", "link/c.motly real", "link/c.motly link"] {
        sandbox.run(&format!("lint --config {arguments}")).exits(0).says("1 file checked");
    }
    let mut inside = sandbox.command("lint --config c.motly");
    Run::of(inside.arg(sandbox.path("link")).current_dir(sandbox.path("link")), "").exits(0);
}

#[test]
fn a_linked_configuration_rules_where_it_stands() {
    let sandbox =
        Sandbox::with(&[("shared/c.motly", "exclude = [\"/gen/\"]\n"), ("app/gen/a.motly", "a a")]);
    symlink("../shared/c.motly", sandbox.path("app").join(CONFIG)).unwrap();
    sandbox.run("lint app").exits(0);
    sandbox.run("lint app --config app/motly-config.motly").exits(0);
}
