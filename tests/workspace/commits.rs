//! Through any series of commits, the hooks and the cache agree with a run from scratch.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::harness::property::seeds;
use crate::harness::repository::Repository;
use crate::harness::sandbox::Run;

const CONFIG: &str = "motly-config.motly";
const STACKS: &str =
    "stacks.s { layers = [\"base.motly\", \"parts/*.motly\"]  each = \"t/*/*.motly\" }\n";
const LAYERS: &[&str] = &[
    "a = 1\n",
    "b = $a\n",
    "c = $b\n",
    "-a\n",
    "b = 2\nn = 3em\n",
    "x {\n  y = 1\n}\n",
    "#! url=\"../schema.txt\"\na = 1\n",
    "#! schema=x-own\nb = x\n",
    "d = $a  # motly: ignore[unresolved-reference]\n",
];
const SCHEMAS: &[&str] = &["ADDITIONAL = accept", "REQUIRED.a = integer", "OPTIONAL.b = string"];

/// Each file that a commit may touch, and the texts that it may get. The first is there at the start.
const FILES: &[(&str, &[&str])] = &[
    (CONFIG, &[STACKS, "extends = \"shared.txt\"\n", "schemas.`x-own` = \"schema.txt\"\n"]),
    ("shared.txt", &[STACKS, "format.indent = 4\n", "schemas.`lone/*` = \"schema.txt\"\n"]),
    ("schema.txt", SCHEMAS),
    ("base.motly", LAYERS),
    ("parts/1.motly", LAYERS),
    ("parts/2.motly", LAYERS),
    ("t/one/a.motly", LAYERS),
    ("t/two/b.motly", LAYERS),
    ("lone/a.motly", LAYERS),
    ("lone/b.motly", LAYERS),
    ("lone/motly-config.motly", &["rules.unresolved_reference = off\n", "target = \"0.9\"\n"]),
    ("lone/.motlyignore", &["b.motly\n", ""]),
    ("lone/.gitignore", &["hidden.motly\n", ""]),
    (".editorconfig", &["[*]\nindent_size = 2\n", "[*]\nindent_size = 3\n"]),
    ("package.json", &["{}", r#"{"dependencies": {"@malloydata/malloy": "*"}}"#]),
    ("main.meld", &["@import [*] from [part.meld]\n@text b = `{{a}}`\n"]),
    ("part.meld", &["@text a = \"x\"\n", "@text c = \"x\"\n"]),
    ("README", &["one", "two"]),
];

impl Repository {
    fn change_something(&self, random: &mut Rng) {
        let (name, texts) = FILES[random.usize(..FILES.len())];
        let path = self.0.path(name);
        match random.u8(..6) {
            0 | 1 if path.exists() => std::fs::remove_file(&path).unwrap(),
            2 if path.exists() && texts == LAYERS => {
                let layers = Vec::from_iter(FILES.iter().filter(|(_, texts)| *texts == LAYERS));
                let text = self.0.read(name);
                std::fs::remove_file(&path).unwrap();
                self.0.write(layers[random.usize(..layers.len())].0, text);
            }
            _ => self.0.write(name, texts[random.usize(..texts.len())]),
        }
        // As Git does. It fails unless the folder is empty.
        let _ = std::fs::remove_dir(path.parent().unwrap());
    }
}

/// One for each finding and stack. A stack's has no place, since a run over a part may show it elsewhere.
fn findings(run: &Run) -> BTreeSet<String> {
    let mut findings = BTreeSet::new();
    for finding in run.json().as_array().unwrap() {
        let message = finding["message"].as_str().unwrap().split(['(', ':']).next().unwrap().trim();
        let what = format!("{} {message}", finding["rule"]);
        match finding["stacks"].as_array() {
            Some(stacks) => findings.extend(stacks.iter().map(|stack| format!("{stack} {what}"))),
            None => drop(findings.insert(format!("{} {what}", finding["path"]))),
        }
    }
    findings
}

#[test]
fn a_hook_reports_all_that_its_commit_breaks_and_the_cache_changes_nothing() {
    const COMMANDS: [&str; 2] = ["lint --output-format json", "fmt --check --output-format json"];
    let mut unnamed_breaks = 0;
    for seed in seeds(8) {
        let random = &mut Rng::with_seed(seed);
        let mut first = Vec::from_iter(FILES.iter().map(|&(name, texts)| (name, texts[0])));
        first.push(("lone/hidden.motly", "a=true"));
        let repository = Repository::with(&first);
        let from_scratch = || COMMANDS.map(|it| repository.run(&format!("{it} --no-cache")));
        let mut before = from_scratch();
        for step in 0..20 {
            (0..random.usize(1..4)).for_each(|_| repository.change_something(random));
            repository.0.write("edited", step.to_string());
            repository.git("add -Af");
            let named = repository.git("diff --cached --name-only --diff-filter=ACMR");
            let changes = repository.git("diff --cached --name-status");
            let after = from_scratch();
            for ((command, before), after) in COMMANDS.iter().zip(&before).zip(&after) {
                let context = format!("seed {seed}, step {step}, {command}:\n{changes}");
                let hook = repository.run(&format!("{command} --ignore-unknown {named}"));
                let (by_hook, all) = (findings(&hook), findings(after));
                let new = &all - &findings(before);
                assert_eq!(&new - &by_hook, BTreeSet::new(), "missed in {context}");
                assert_eq!(&by_hook - &all, BTreeSet::new(), "made up in {context}");
                assert!(before.code != 0 || hook.code == after.code, "{context}");
                let cached = repository.run(command);
                assert_eq!((cached.code, &cached.stdout), (after.code, &after.stdout), "{context}");
                unnamed_breaks += usize::from(named == "edited\n" && !new.is_empty());
            }
            // Without a valid configuration, the next commit would have nothing to compare with.
            if after[0].code == 2 {
                repository.git("reset -q --hard");
            } else {
                repository.commit();
                before = after;
            }
        }
    }
    assert!(unnamed_breaks > 3, "only {unnamed_breaks} commits broke something by deleting alone");
}

#[test]
fn a_deleted_layer_counts_staged_or_not_and_in_a_range_of_commits() {
    let repository = Repository::with(&[
        (CONFIG, "stacks.s.layers = [\"parts/*.motly\", \"top.motly\"]\n"),
        ("parts/1.motly", "a = 1\n"),
        ("top.motly", "b = $a\n"),
    ]);
    let hook = "lint --ignore-unknown README";
    repository.run(hook).exits(0).says("No files to check");
    std::fs::remove_file(repository.0.path("parts/1.motly")).unwrap();
    repository.run(hook).exits(1).says("unresolved-reference");
    repository.git("add -A");
    repository.run(hook).exits(1).says("unresolved-reference");
    repository.commit();
    repository.run(hook).exits(0);
    Run::of(repository.command(hook).env("PRE_COMMIT_FROM_REF", "HEAD~"), "").exits(1);
}
