//! The cache of clean verdicts.

use std::path::PathBuf;

use crate::harness::sandbox::{Run, Sandbox};

fn entries(sandbox: &Sandbox) -> Vec<PathBuf> {
    sandbox
        .cache()
        .join("verdicts")
        .read_dir()
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect()
}

#[test]
fn a_verdict_is_kept_and_then_used() {
    let sandbox = Sandbox::with(&[("a.motly", "a = 1\n")]);
    sandbox.run("lint --no-cache").exits(0);
    assert_eq!(entries(&sandbox).len(), 0);
    for (command, count) in [("lint", 1), ("fmt --check", 2)] {
        sandbox.run(command).exits(0);
        let stamps = || {
            entries(&sandbox)
                .iter()
                .map(|entry| entry.metadata().unwrap().modified().unwrap())
                .collect::<Vec<_>>()
        };
        let before = stamps();
        // A miss would add a verdict, and so write the cache again.
        sandbox.run(command).exits(0).says("1 file");
        assert_eq!((before.len(), stamps()), (count, before));
    }
}

#[test]
fn whatever_a_verdict_depends_on_undoes_it() {
    let files = [
        ("a.motly", "#! url=\"s.txt\"\na = [3em]\n"),
        ("b.motly", "b\n"),
        ("s.txt", "ADDITIONAL"),
        ("other.txt", "REQUIRED { z }"),
    ];
    for (command, changed, content, flags) in [
        ("lint", "a.motly", "a a", ""),
        ("lint", "s.txt", "REQUIRED { z }", ""),
        ("lint", "motly-config.motly", "schemas { `b.motly` = \"other.txt\" }", ""),
        ("lint", "package.json", r#"{"dependencies": {"@malloydata/malloy": "*"}}"#, ""),
        ("lint", "x", "", "--schema other.txt"),
        ("lint", "x", "", "--target 0.9"),
        ("fmt --check", ".editorconfig", "[*]\nmax_line_length = 5", ""),
    ] {
        let sandbox = Sandbox::with(&files);
        sandbox.run(command).exits(0);
        sandbox.write(changed, content);
        sandbox.run(&format!("{command} {flags}")).exits(1);
        sandbox.run(&format!("{command} {flags}")).exits(1);
    }
}

#[test]
fn a_verdict_follows_the_files_that_its_text_names() {
    let sandbox = Sandbox::with(&[
        ("sub/a.meld", "@import [*] from [part.txt]\n@text b = `{{a}}`\n"),
        ("part.txt", "@text a = \"x\"\n"),
    ]);
    let lint = || sandbox.run("lint --deny-warnings");
    lint().exits(0);
    assert_eq!(entries(&sandbox).len(), 1);
    // This one was looked for first, and was absent.
    sandbox.write("sub/part.txt", "@text other = \"x\"\n");
    lint().exits(1);
    std::fs::remove_file(sandbox.path("sub/part.txt")).unwrap();
    lint().exits(0);
    sandbox.write("part.txt", "@text c = \"x\"\n");
    lint().exits(1);
    std::fs::remove_file(sandbox.path("part.txt")).unwrap();
    lint().exits(1);
}

#[test]
fn a_damaged_or_unusable_cache_changes_nothing() {
    let sandbox = Sandbox::with(&[("a.motly", "a = 1\n"), ("b.motly", "b b\n")]);
    let expected = sandbox.run("lint").exits(1);
    let entry = entries(&sandbox).remove(0);
    let intact = std::fs::read(&entry).unwrap();
    let flipped = (0..intact.len()).step_by(9).map(|at| {
        intact.iter().enumerate().map(|(index, byte)| byte ^ u8::from(index == at)).collect()
    });
    let same = |run: Run| {
        assert_eq!((run.code, &run.stdout, &run.stderr), (1, &expected.stdout, &expected.stderr))
    };
    for damaged in flipped.chain([Vec::new(), intact[..20].to_vec()]) {
        std::fs::write(&entry, damaged).unwrap();
        same(sandbox.run("lint"));
    }
    std::fs::remove_file(&entry).unwrap();
    std::fs::create_dir(&entry).unwrap();
    same(sandbox.run("lint"));
    same(Run::of(sandbox.command("lint").env("MOTLY_CACHE_DIR", sandbox.path("a.motly")), ""));
}
