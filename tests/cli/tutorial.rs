//! Follows `docs/tutorial.md` and `docs/migrating.md` as a reader would. It needs `sh`, `diff` and `git`.
//!
//! A `console` block holds commands, each after `$ ` and above its output. A command must succeed,
//! unless the page shows its exit code with `echo $?`. Any other block is a file to save, under the
//! name that ends the sentence above it.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::harness::sandbox::{Run, Sandbox};

const PAGE: &str = include_str!("../../docs/tutorial.md");

/// The one command that is not run: it needs the network, and the built binary stands in for it.
const INSTALL: &str = "cargo install --locked --path .";
const SHOW_EXIT_CODE: &str = "echo $?";

enum Step<'p> {
    Save { name: &'p str, content: &'p str },
    Type { command: &'p str, output: String },
}

fn steps(page: &str) -> Vec<Step<'_>> {
    let mut steps = Vec::new();
    let parts: Vec<&str> = page.split("```").collect();
    for [prose, block] in parts.as_chunks().0 {
        let (language, content) = block.split_once('\n').unwrap();
        if language == "console" {
            steps.extend(commands(content));
        } else {
            let name = prose.strip_suffix("`:\n\n").and_then(|text| text.rsplit_once(" as `"));
            let (_, name) = name.unwrap_or_else(|| panic!("no file name above:\n{content}"));
            steps.push(Step::Save { name, content });
        }
    }
    steps
}

fn commands(block: &str) -> Vec<Step<'_>> {
    let mut steps = Vec::new();
    for line in block.lines() {
        if let Some(command) = line.strip_prefix("$ ") {
            steps.push(Step::Type { command, output: String::new() });
        } else if let Some(Step::Type { output, .. }) = steps.last_mut() {
            output.push_str(line);
            output.push('\n');
        } else {
            panic!("output without a command: {line}");
        }
    }
    steps
}

/// A terminal that starts in a stand-in for the clone.
struct Terminal {
    sandbox: Sandbox,
    folder: PathBuf,
    exit_code: i32,
}

impl Terminal {
    fn open() -> Self {
        let sandbox = Sandbox::with(&[]);
        let folder = sandbox.path("");
        let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");
        Run::of(Command::new("cp").args(["-R", examples]).arg(&folder), "").exits(0);
        Terminal { sandbox, folder, exit_code: 0 }
    }

    /// Gives both output streams, in the order in which a reader sees them.
    fn enter(&mut self, command: &str) -> String {
        let binaries = Path::new(env!("CARGO_BIN_EXE_motly")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        // Each command gets a new shell, so the last exit code and the folder are carried over.
        let script = format!("exec 2>&1; (exit {}); {command}", self.exit_code);
        let mut shell = Command::new("sh");
        shell.args(["-c", &script]).current_dir(&self.folder).env_clear();
        shell.env("PATH", path).env("MOTLY_CACHE_DIR", self.sandbox.cache());
        shell.env("HOME", self.sandbox.path("..")).envs([
            ("GIT_CONFIG_NOSYSTEM", "1"),
            ("GIT_AUTHOR_NAME", "test"),
            ("GIT_COMMITTER_NAME", "test"),
            ("EMAIL", "test@example.com"),
        ]);
        let run = Run::of(&mut shell, "");
        self.exit_code = run.code;
        if let Some(folder) = command.strip_prefix("cd ") {
            self.folder.push(folder);
        }
        run.stdout
    }
}

/// Stops at the first place where the page is wrong.
fn follow(page: &str) -> Result<Terminal, String> {
    let mut terminal = Terminal::open();
    let mut steps = steps(page).into_iter().peekable();
    while let Some(step) = steps.next() {
        match step {
            Step::Save { name, content } => {
                std::fs::write(terminal.folder.join(name), content).unwrap();
            }
            Step::Type { command: INSTALL, .. } => {}
            Step::Type { command, output } => {
                let printed = terminal.enter(command);
                if printed != output {
                    return Err(format!("`{command}` prints\n{printed}\nand not\n{output}"));
                }
                let shows_code =
                    matches!(steps.peek(), Some(Step::Type { command: SHOW_EXIT_CODE, .. }));
                if terminal.exit_code != 0 && !shows_code {
                    return Err(format!("`{command}` exits with {}", terminal.exit_code));
                }
            }
        }
    }
    Ok(terminal)
}

#[test]
fn the_tutorial_works_and_leaves_the_clone_alone() {
    let terminal = follow(PAGE).unwrap_or_else(|mismatch| panic!("{mismatch}"));
    let untouched = Terminal::open();
    let mut diff = Command::new("diff");
    Run::of(diff.arg("-r").arg(&untouched.folder).arg(terminal.sandbox.path("")), "").exits(0);
}

#[test]
fn the_guide_from_yaml_works() {
    follow(include_str!("../../docs/migrating.md")).unwrap_or_else(|mismatch| panic!("{mismatch}"));
}

#[test]
fn a_wrong_page_is_noticed() {
    for (right, wrong, mismatch) in [
        ("\"pool\": 10", "\"pool\": 11", "`motly eval app.motly --get databases.reports` prints"),
        ("$ echo $?\n1\n", "$ echo $?\n0\n", "`echo $?` prints"),
        ("$ echo $?\n1\n", "", "`motly fmt --check` exits with 1"),
        ("port=7000", "port=7001", "`cat delivery.motly` prints"),
        ("$ chmod +x .git/hooks/pre-commit\n", "", "`git commit "),
    ] {
        let found = follow(&PAGE.replacen(right, wrong, 1)).err().unwrap_or_default();
        assert!(found.starts_with(mismatch), "{right:?} as {wrong:?} gives {found:?}");
    }
}

#[test]
fn the_tutorial_installs_as_the_readme_does() {
    assert!(matches!(steps(PAGE)[0], Step::Type { command: INSTALL, .. }));
    assert!(include_str!("../../README.md").contains(INSTALL));
}

/// The pre-commit tool needs Python and builds motly again, so only its hooks' definitions are read.
#[test]
fn the_named_hooks_run_what_the_git_hook_runs() {
    let definitions = include_str!("../../.pre-commit-hooks.yaml");
    let entry = |id: &str| {
        let (_, hook) = definitions.split_once(&format!("- id: {id}\n"))?;
        hook.lines()
            .find_map(|line| line.strip_prefix("  entry: ")?.strip_suffix(" --ignore-unknown"))
    };
    let ids = PAGE.split('`').filter(|code| code.starts_with("motly-"));
    let entries: Vec<&str> =
        ids.map(|id| entry(id).unwrap_or_else(|| panic!("there is no hook `{id}`"))).collect();
    let script = format!("#!/bin/sh\n{}\n```", entries.join(" && "));
    assert!(PAGE.contains(&script), "the page has no hook like this:\n{script}");
}
