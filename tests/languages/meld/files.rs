//! Meld's imports and embeds, and which files are taken for Meld.

use crate::harness::sandbox::Sandbox;

fn rules(sandbox: &Sandbox, file: &str) -> Vec<String> {
    sandbox.run(&format!("lint {file} --output-format json")).each("rule")
}

#[test]
fn mld_files_count_only_when_named() {
    let sandbox = Sandbox::with(&["a.meld", "b.meld.md", "c.mld"].map(|name| (name, "@run []")));
    assert_eq!(rules(&sandbox, ".").len(), 2);
    assert_eq!(rules(&sandbox, "c.mld"), ["meld-empty-command"]);
}

#[test]
fn imports_bring_names_with_their_kinds() {
    let sandbox = Sandbox::with(&[
        ("lib/a.meld", "@import [b.meld]\n@text t = 'x'"),
        ("lib/b.meld", "@path lib = '$./lib'\n@define c(x) = @run [e {{x}}]"),
        ("doc/all.meld", "@import [$./lib/a.meld]\n@embed [$lib/b.meld]\n@run [$c({{t}})]"),
        ("doc/some.meld", "@import [t as u, no] from ['$./lib/a.meld']\n{{u.k}} {{t}} {{no}}"),
        ("doc/open.meld", "@import [https://example.invalid/a.meld]\n{{anything}}"),
        ("doc/lost.meld", "@import [*] from [none.meld]\n@import [bad.meld]\n{{anything}}"),
        ("doc/bad.meld", "@text"),
    ]);
    assert_eq!(rules(&sandbox, "doc/all.meld"), [""; 0]);
    assert_eq!(rules(&sandbox, "doc/open.meld"), [""; 0]);
    assert_eq!(rules(&sandbox, "doc/lost.meld"), ["meld-unresolved-import"; 2]);
    assert_eq!(
        rules(&sandbox, "doc/some.meld"),
        ["meld-unresolved-import", "meld-wrong-kind", "meld-undefined-in-prose"]
    );
}

#[test]
fn the_project_is_found_from_a_folder_inside_it() {
    let files = [("motly-config.motly", ""), ("a.md", ""), ("doc/a.meld", "@embed [$./a.md]")];
    let sandbox = Sandbox::with(&files);
    let mut command = sandbox.command("lint");
    crate::harness::sandbox::Run::of(command.current_dir(sandbox.path("doc")), "").exits(0);
}

#[test]
fn a_circle_is_reported_and_a_diamond_is_not() {
    let sandbox = Sandbox::with(&[("a.meld", "@import [b.meld]"), ("b.meld", "@import [a.meld]")]);
    sandbox.run("lint a.meld").exits(1).says("`b.meld` → `a.meld`");
    for level in 0..300 {
        let import = format!("@import [{}.meld]\n", level + 1);
        sandbox.write(format!("{level}.meld"), import.repeat(2));
    }
    sandbox.write("300.meld", "");
    assert_eq!(rules(&sandbox, "44.meld"), [""; 0]);
    assert_eq!(rules(&sandbox, "43.meld"), ["limit-exceeded"; 2]);
}

#[test]
fn sections_are_found_and_never_quoted() {
    let notes = "# Secret  `plan`\n\nOld style\n---\n\n```\n# Fenced\n```\n";
    let text = "@embed [n.md # secret plan]\n@embed ['n.md' # Old style]\n@embed [n.md # Fenced]\n\
                @text a = @embed [n.md # Secret pln]\n@embed [logo.png]\n@embed [{{a}}.md]";
    let sandbox = Sandbox::with(&[("n.md", notes), ("a.meld", text)]);
    sandbox.write("logo.png", [0x89, 0, 0xff]);
    assert_eq!(rules(&sandbox, "a.meld"), ["meld-missing-section"; 2]);
    assert!(!sandbox.run("lint a.meld").stdout.contains("`plan`"));
}

#[cfg(unix)]
#[test]
fn only_regular_files_are_opened_and_nothing_is_run() {
    let text = "@import [pipe]\n@embed [pipe # a]\n@embed [folder]\n@run [touch ran]";
    let sandbox = Sandbox::with(&[("a.meld", text), ("folder/a", "")]);
    let made = std::process::Command::new("mkfifo").arg(sandbox.path("pipe")).status().unwrap();
    assert!(made.success());
    sandbox.run("lint a.meld").exits(1).says("a FIFO").says("a folder");
    assert!(!sandbox.path("ran").exists());
}

#[test]
fn a_path_that_is_too_long_to_look_up_is_reported() {
    let long = "a/".repeat(5000);
    let text = format!("@path p = '$./{long}'\n@embed [$p/b.md]\n@embed [$./{long}b.md]");
    let run = Sandbox::with(&[("a.meld", &text)]).run("lint --output-format json").exits(1);
    assert_eq!(run.each("rule"), ["meld-missing-embed"; 2]);
    assert!(run.each("message").iter().all(|it| it.contains("the limit of 4096 bytes")));
}
