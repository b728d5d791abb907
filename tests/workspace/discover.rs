//! Which files are found.

use crate::harness::sandbox::{Run, Sandbox};

const MESSY: &str = "a=1\n";

#[test]
fn ignore_files_hold_in_walks_and_motlyignore_for_named_files_too() {
    let sandbox = Sandbox::with(&[
        (".gitignore", "build/\n"),
        ("sub/.motlyignore", "*.gen.motly\n!kept.gen.motly\n"),
        ("build/a.motly", MESSY),
        ("node_modules/a.motly", MESSY),
        ("sub/a.gen.motly", MESSY),
        ("sub/kept.gen.motly", MESSY),
    ]);
    assert_eq!(sandbox.run("fmt --check").stdout, "Would reformat: sub/kept.gen.motly\n");
    sandbox.run("fmt --check sub/a.gen.motly").exits(0).says("1 excluded");
    sandbox.run("fmt --check build/a.motly").exits(1);
}

#[test]
fn a_gitignore_above_the_repository_does_not_count() {
    let sandbox = Sandbox::with(&[
        (".gitignore", "*\n"),
        ("repository/.git/HEAD", ""),
        ("repository/a.motly", MESSY),
    ]);
    Run::of(sandbox.command("fmt --check").current_dir(sandbox.path("repository")), "").exits(1);
}

#[test]
fn the_case_of_an_extension_does_not_matter() {
    Sandbox::with(&[("A.MOTLY", "a a"), ("B.Malloy", "# b=")])
        .run("lint")
        .exits(1)
        .says("2 errors");
}

#[test]
fn a_walk_takes_lacl_and_leaves_moon() {
    let sandbox = Sandbox::with(&[("a.lacl", "a=1"), ("b.moon", "b:1")]);
    sandbox.run("fmt").exits(0);
    assert_eq!([sandbox.read("a.lacl"), sandbox.read("b.moon")], ["a = 1\n", "b:1"]);
    sandbox.run("fmt b.moon").exits(0);
    assert_eq!(sandbox.read("b.moon"), "b: 1\n");
}

#[test]
fn lisp_files_count_only_on_request() {
    let sandbox = Sandbox::with(&[("a.lisp", "(if)"), ("b.motion", "(f)")]);
    sandbox.run("lint").exits(0);
    sandbox.run("lint a.lisp --language motion").exits(1);
    sandbox.write("motly-config.motly", "languages.motion = [\"*.lisp\"]");
    sandbox.run("lint").exits(1).says("motion-malformed-form");
}

#[test]
fn a_walk_takes_markdown_only_where_it_is_enabled() {
    let messy = "```motly\na=1\n```\n";
    let sandbox = Sandbox::with(&[
        ("a.md", messy),
        ("docs/b.md", messy),
        ("docs/c.txt", messy),
        ("app.conf", "a=1"),
    ]);
    sandbox.run("fmt --check").exits(0);
    sandbox.write(
        "motly-config.motly",
        "languages { markdown = [\"docs/**/*.md\"]  motly = [\"*.conf\"] }\n",
    );
    assert_eq!(
        sandbox.run("fmt --check").stdout,
        "Would reformat: app.conf\nWould reformat: docs/b.md\n"
    );
    sandbox.write("motly-config.motly", "languages { markdwon = [] }");
    sandbox.run("fmt").exits(2).says("did you mean `markdown`?");
}

#[test]
fn a_folder_under_languages_means_that_languages_files_in_it() {
    let names = ["a.md", "docs/b.md", "docs/deep/c.markdown", "docs/d.txt", "docs/old/e.md"];
    let sandbox = Sandbox::with(&names.map(|name| (name, "```motly\na=1\n```\n")));
    for folder in ["docs/", "docs", "./docs/"] {
        sandbox.write(
            "motly-config.motly",
            format!("languages.markdown = [\"{folder}\", \"!docs/old/\"]\n"),
        );
        assert_eq!(
            sandbox.run("fmt --check").stdout,
            "Would reformat: docs/b.md\nWould reformat: docs/deep/c.markdown\n"
        );
    }
}

#[test]
fn standard_input_with_an_unknown_name_is_refused() {
    let sandbox = Sandbox::with(&[]);
    for command in ["fmt", "lint", "lint --fix"] {
        let run = sandbox.pipe(&format!("{command} --stdin-filename NOTES.txt"), "buy tea");
        assert_eq!(run.exits(2).says("NOTES.txt: motly does not know").stdout, "");
    }
    assert_eq!(
        sandbox.pipe("fmt --stdin-filename a.txt --language motly", MESSY).stdout,
        "a = 1\n"
    );
}

/// A tree of folders with lists of patterns, of which some are repositories.
fn tree_with_lists(rng: &mut fastrand::Rng) -> Sandbox {
    let patterns = ["a.motly", "/b.motly", "*.motly", "x/", "/y", "x/y/*", "**/x/a.*", "*", "y/**"];
    let sandbox = Sandbox::with(&[]);
    for folder in [".", "x", "y", "x/x", "x/y", "x/y/x"] {
        for name in ["a", "b"] {
            sandbox.write(format!("{folder}/{name}.motly"), MESSY);
        }
        for list in [".gitignore", ".git/info/exclude"] {
            let count = rng.usize(..12).saturating_sub(8);
            let line = |_| format!("{}{}\n", ["", "!"][rng.usize(..2)], patterns[rng.usize(..9)]);
            if count > 0 {
                sandbox.write(format!("{folder}/{list}"), (0..count).map(line).collect::<String>());
            }
        }
    }
    sandbox
}

#[test]
fn a_search_skips_what_the_ignore_crate_skips() {
    let mut rng = fastrand::Rng::with_seed(21);
    for round in 0..60 {
        let sandbox = tree_with_lists(&mut rng);
        let start = ["", "x", "x/y"][round % 3];
        let root = sandbox.path(start);
        let mut walker = ignore::WalkBuilder::new(&root);
        walker.git_global(false).require_git(root.ancestors().any(|it| it.join(".git").exists()));
        let mut expected = Vec::new();
        for entry in walker.build().flatten().filter(|it| it.path().is_file()) {
            let name = entry.path().strip_prefix(&root).unwrap().to_str().unwrap();
            if name.ends_with(".motly") {
                expected.push(format!("Would reformat: {}", name.replace('\\', "/")));
            }
        }
        let run = Run::of(sandbox.command("fmt --check").current_dir(&root), "");
        let mut found = Vec::from_iter(run.stdout.lines());
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "round {round}");
    }
}

#[test]
fn a_further_work_tree_has_the_private_list_of_its_repository() {
    let sandbox = Sandbox::with(&[
        ("main/.git/info/exclude", "a.motly\n"),
        ("main/.git/worktrees/w/commondir", "../..\n"),
        ("w/.git", "gitdir: ../main/.git/worktrees/w\n"),
        ("w/a.motly", MESSY),
        ("w/b.motly", MESSY),
    ]);
    assert_eq!(sandbox.run("fmt --check w").stdout, "Would reformat: w/b.motly\n");
}
