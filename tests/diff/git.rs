//! The work tree against a commit.

use std::os::unix::fs::symlink;

use super::{Files, STACKS, changes, reach};
use crate::harness::repository::Repository;
use crate::harness::sandbox::{MOTLY, Run, Sandbox};

const DIFF: &str = "diff --output-format json";
const PROJECT: Files = &[
    ("motly-config.motly", STACKS),
    ("base.motly", "port = 1\n"),
    ("prod.motly", "host = a\n"),
    ("tenants/a.motly", "id = 1\n"),
];

#[test]
fn staged_unstaged_and_untracked_edits_all_count_and_nothing_is_written() {
    let repository = Repository::with(PROJECT);
    assert_eq!(repository.run("diff").exits(0).stdout, "");
    repository.0.write("prod.motly", "host = b\n");
    repository.git("add prod.motly");
    repository.0.write("base.motly", "port = 2\n");
    repository.0.write("tenants/é \"b\".motly", "id = 2\n");
    repository.0.write("motly-config.motly", STACKS);
    std::fs::remove_file(repository.0.path("tenants/a.motly")).unwrap();

    let state = || {
        let index = std::fs::read(repository.0.path(".git/index")).unwrap();
        (index, repository.git("--no-optional-locks status --porcelain --ignored"))
    };
    let before = state();
    let expected = [
        "changed port: prod",
        "changed host: prod",
        "stack-added: tenants/é \"b\"",
        "stack-removed: tenants/a",
    ];
    assert_eq!(reach(&repository.run(DIFF).exits(1)), expected);
    assert_eq!(state(), before);
}

#[test]
fn the_base_is_where_the_branch_left() {
    let repository = Repository::with(PROJECT);
    repository.git("branch feature");
    repository.0.write("base.motly", "port = 5\n");
    repository.commit_all();
    repository.git("checkout -q feature");
    repository.0.write("prod.motly", "host = b\n");
    repository.commit_all();
    repository.run("diff").exits(0);
    assert_eq!(reach(&repository.run(&format!("{DIFF} --base main"))), ["changed host: prod"]);
    repository.run("diff --base mian").exits(2).says("Git does not know `mian`");
    repository.run("diff --base=--all").exits(2).says("Git does not know `--all`");
}

#[test]
fn the_command_that_a_shallow_clone_is_told_to_run_is_enough() {
    let origin = Repository::with(PROJECT);
    origin.git("checkout -q -b feature");
    origin.0.write("prod.motly", "host = b\n");
    origin.commit_all();
    let url = origin.0.uri("");
    for (base, flag) in [
        ("main", "--single-branch"),
        ("origin/main", "--single-branch"),
        ("origin/main", "--no-single-branch"),
        ("HEAD~1", "--single-branch"),
    ] {
        let clone = Repository(Sandbox::with(&[]));
        clone.git(&format!("clone -q --depth 1 {flag} {url} ."));
        let arguments = format!("{DIFF} --base {base}");
        let message = clone.run(&arguments).exits(2).says("shallow clone").stderr;
        let advice = message.split('`').find_map(|part| part.strip_prefix("git ")).unwrap();
        clone.git(advice);
        assert_eq!(reach(&clone.run(&arguments).exits(1)), ["changed host: prod"]);
    }
}

#[test]
fn the_old_side_has_its_own_configuration_and_folders() {
    let repository = Repository::with(&[
        ("motly-config.motly", "stacks.s.layers = [\"old/**/*.motly\", \"top.conf\"]\n"),
        ("old/deep/a.motly", "a = 1\n"),
        ("top.conf", "b = 1\n"),
        ("gone/lone.motly", "c\n"),
    ]);
    repository.git("rm -rq old gone top.conf");
    repository.0.write("motly-config.motly", "stacks.s.layers = [\"all.motly\"]\n");
    repository.0.write("all.motly", "a = 1\nb = 2\n");
    assert_eq!(reach(&repository.run(DIFF)), ["changed b: s", "file-removed: gone/lone.motly"]);
}

#[test]
fn what_git_ignores_is_on_both_sides() {
    let config = "extends = \"node_modules/team.motly\"\nstacks.s.layers = [\"a.motly\", \"local*.motly\"]\n";
    let repository = Repository::with(&[
        (".gitignore", "node_modules\nlocal.motly\n"),
        ("motly-config.motly", config),
        ("a.motly", "a = 1\n"),
    ]);
    repository.0.write("node_modules/team.motly", "format.indent = 4\n");
    repository.0.write("local.motly", "mine = $a\n");
    repository.0.write("a.motly", "a = 2\n");
    assert_eq!(changes(&repository.run(DIFF)), ["changed a 1 2", "changed mine 1 2"]);
}

#[test]
fn a_subfolder_has_the_stacks_that_hold_its_files() {
    let repository = Repository::with(PROJECT);
    repository.0.write("base.motly", "port = 2\n");
    assert_eq!(reach(&repository.run_in("tenants", DIFF)), ["changed port: tenants/a"]);
    repository.0.write("new/a.motly", "x\n");
    assert_eq!(reach(&repository.run_in("new", DIFF)), ["file-added: a.motly"]);
}

#[test]
fn old_files_are_read_as_a_checkout_would_write_them() {
    let repository =
        Repository::with(&[(".gitattributes", "a.motly eol=crlf\nb.motly filter=up\n")]);
    repository.git("config filter.up.clean cut\t-c3-");
    repository.git("config filter.up.smudge sed\ts/^/x./");
    repository.0.write("a.motly", "text = \"\"\"a\r\nb\"\"\"\r\nn = 1\r\n");
    repository.0.write("b.motly", "x.m = 1\n");
    repository.commit_all();
    repository.0.write("a.motly", "text = \"\"\"a\r\nb\"\"\"\r\nn = 2\r\n");
    repository.0.write("b.motly", "x.m = 2\n");
    assert_eq!(changes(&repository.run(DIFF)), ["changed n 1 2", "changed x.m 1 2"]);
}

#[test]
fn a_link_leads_where_it_did() {
    let repository = Repository::with(&[
        ("motly-config.motly", "stacks.s.layers = [\"current/a.motly\"]\nexclude = [\"v*\"]\n"),
        ("v1/a.motly", "a = 1\n"),
        ("v2/a.motly", "a = 2\n"),
    ]);
    symlink("v1", repository.0.path("current")).unwrap();
    repository.commit_all();
    std::fs::remove_file(repository.0.path("current")).unwrap();
    symlink("v2", repository.0.path("current")).unwrap();
    assert_eq!(changes(&repository.run(DIFF)), ["changed a 1 2"]);
}

#[test]
fn a_submodule_is_compared_with_the_commit_that_it_had() {
    let shared = Repository::with(&[("base.motly", "a = 1\n")]);
    let repository =
        Repository::with(&[("motly-config.motly", "stacks.s.layers = [\"lib/base.motly\"]\n")]);
    repository
        .git(&format!("-c protocol.file.allow=always submodule add -q {} lib", shared.0.uri("")));
    repository.commit_all();
    repository.0.write("lib/base.motly", "a = 2\n");
    assert_eq!(changes(&repository.run(DIFF)), ["changed a 1 2"]);
    repository.git("-C lib commit -qam x");
    assert_eq!(changes(&repository.run(DIFF)), ["changed a 1 2"]);
}

#[test]
fn imports_are_followed_in_the_old_commit() {
    let source = |tag: &str| format!("# {tag}\nsource: s is t.table('x')\n");
    let importer = "import { t is s } from \"lib.malloy\"\n";
    let repository =
        Repository::with(&[("lib.malloy", &source("size=small")), ("a.malloy", importer)]);
    repository.0.write("lib.malloy", source("size=large"));
    assert_eq!(
        reach(&repository.run(DIFF)),
        ["changed t # size: a.malloy", "changed s # size: lib.malloy"]
    );
}

#[test]
fn before_the_first_commit_everything_is_new() {
    let repository = Repository(Sandbox::with(PROJECT));
    repository.run("diff").exits(2).says("name two files or folders");
    repository.git("init -q");
    repository.git("add base.motly");
    assert_eq!(reach(&repository.run(DIFF)), ["stack-added: prod", "stack-added: tenants/a"]);
}

#[test]
fn the_manuals_example_and_job_work() {
    const PAGE: &str = include_str!("../../docs/diff.md");
    let shop = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/shop");
    let repository = Repository::with(&[]);
    for file in std::fs::read_dir(shop).unwrap().map(Result::unwrap) {
        repository.0.write(file.file_name(), std::fs::read(file.path()).unwrap());
    }
    repository.commit_all();
    repository.git("update-ref refs/remotes/origin/main HEAD");
    repository
        .0
        .write("app.motly", repository.0.read("app.motly").replace("pool = 10", "pool = 20"));
    let report = repository.run("diff").exits(1).stdout;
    assert!(PAGE.contains(&format!("```text\n{report}```")), "{report}");

    repository.commit_all();
    let step = PAGE.lines().find_map(|line| line.strip_prefix("      - run: ")).unwrap();
    let job = || {
        let binaries = std::path::Path::new(MOTLY).parent().unwrap().display();
        let mut shell = std::process::Command::new("sh");
        shell.args(["-ec", step]).current_dir(repository.0.path("")).env_clear();
        shell.env("PATH", format!("{binaries}:{}", std::env::var("PATH").unwrap()));
        Run::of(shell.envs([("GITHUB_BASE_REF", "main"), ("GITHUB_STEP_SUMMARY", "summary")]), "")
    };
    job().exits(0);
    assert!(repository.0.read("summary").contains("- Changed `databases.reports.pool`"));
    repository.0.write("app.motly", "a = $b");
    job().exits(1);
}
