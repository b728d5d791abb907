//! Runs full-size input on both sides of each limit, under a cap of 2 GB of address space.
//! It takes minutes without `--release`.
#![cfg(target_os = "linux")]

#[path = "../tests/harness/mod.rs"]
mod harness;

use std::process::{Command, Stdio};

use harness::sandbox::{MOTLY, Sandbox};

const PAST: usize = 6_000_000;
const WITHIN: usize = 4_900_000;

const CHECKS: &[&str] = &["lint", "fmt --check"];
const ALL: &[&str] = &["lint", "fmt --check", "eval"];
const CONVERT: &[&str] = &["convert"];

/// A file's name, its text, and the commands to run on it.
type Case = (&'static str, fn() -> String, &'static [&'static str]);

fn repeated(opener: &str, item: &str, count: usize, closer: &str) -> String {
    [opener, &item.repeat(count), closer].concat()
}

fn numbered(count: usize, line: fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn records_as_json() -> String {
    let records = numbered(300_000, |n| {
        format!(
            r#"{{"id": {n}, "name": "user {n}", "tags": ["a", "b"], "on": true, "size": 1.5}},"#
        ) + "\n"
    });
    format!("{{\"users\": [\n{records}{{}}]}}\n")
}

/// What is wrong with each run, which must stop at a limit if and only if `is_past`.
fn faults(cases: &[Case], is_past: bool) -> Vec<String> {
    let mut faults = Vec::new();
    for &(name, text, commands) in cases {
        let sandbox = Sandbox::with(&[(name, &text())]);
        for command in commands {
            let script = format!("ulimit -v 2000000 && exec \"$0\" {command} {name} > out 2>&1");
            let started = std::time::Instant::now();
            let status = Command::new("sh")
                .args(["-c", &script, MOTLY])
                .current_dir(sandbox.path(""))
                .env("MOTLY_CACHE_DIR", sandbox.cache())
                .stdin(Stdio::null())
                .status()
                .unwrap();
            println!("{:5.1} s  {command} {name}: {status}", started.elapsed().as_secs_f64());
            let output = sandbox.read("out");
            let has_ended_well = matches!(status.code(), Some(0..=2))
                && !output.contains("out of memory")
                && output.contains("[limit-exceeded]") == is_past
                && (is_past || status.code() != Some(2));
            if !has_ended_well {
                let start = String::from_iter(output.chars().take(200));
                faults.push(format!("{command} {name}: {status}: {start}"));
            }
        }
    }
    faults
}

#[test]
fn input_past_a_limit_gets_its_message() {
    let cases: &[Case] = &[
        ("lines.motly", || "a=1\n".repeat(PAST), ALL),
        ("one-line.motly", || "a ".repeat(PAST), CHECKS),
        ("block.motly", || repeated("b {\n", "a=1\n", PAST, "}\n"), CHECKS),
        ("array.motly", || repeated("a = [", "1,", PAST, "]\n"), ALL),
        ("fenced.md", || repeated("```motly\n", "a=1\n", PAST, "```\n"), &["lint"]),
        ("tags.malloy", || "# a\n".repeat(PAST), &["lint", "eval"]),
        ("list.moon", || repeated("a: [", "1 ", PAST, "]\n"), &["lint"]),
        ("list.lacl", || repeated("a:\n", "- 1\n", PAST, ""), &["lint"]),
        ("list.motion", || repeated("(a [", "1 ", PAST, "])\n"), &["lint"]),
        ("list.meld", || repeated("@data a = [", "1,", PAST, "1]\n"), &["lint"]),
        ("array.json", || repeated("{\"a\": [", "1,", PAST, "1]}"), CONVERT),
        ("array.toml", || repeated("a = [", "1,", PAST, "]"), CONVERT),
        ("array.yaml", || repeated("a:\n", "- 1\n", PAST, ""), CONVERT),
    ];
    assert_eq!(faults(cases, true), [""; 0]);
}

#[test]
fn input_within_the_limits_works() {
    let cases: &[Case] = &[
        ("duplicates.motly", || "a=1\n".repeat(WITHIN), ALL),
        ("keys.motly", || numbered(2_500_000, |n| format!("k{n} = 1\n")), ALL),
        ("array.motly", || repeated("a = [", "1,", WITHIN, "]\n"), ALL),
        ("blocks.motly", || numbered(1_000_000, |n| format!("k{n} {{ a = 1  b = x }}\n")), ALL),
        ("findings.motly", || numbered(2_000_000, |n| format!("k{n} = true\n")), &["lint"]),
        (
            "tags.malloy",
            || numbered(290_000, |n| format!("# a\nquery: q{n} is s -> v\n")),
            &["lint"],
        ),
        (
            "listed.malloy",
            || numbered(200_000, |n| format!("# a\nquery: q{n} is s -> v\n")),
            &["eval"],
        ),
        ("list.moon", || repeated("a: [", "1 ", WITHIN, "]\n"), &["lint"]),
        ("fields.lacl", || numbered(1_990_000, |n| format!("k{n} = 1\n")), &["lint"]),
        ("list.motion", || repeated("(a [", "1 ", WITHIN, "])\n"), &["lint"]),
        ("list.meld", || repeated("@data a = [", "1,", WITHIN, "1]\n"), &["lint"]),
        ("records.json", records_as_json, CONVERT),
        ("array.json", || repeated("{\"a\": [", "1,", WITHIN, "1]}"), CONVERT),
        ("array.toml", || repeated("a = [", "1,", WITHIN, "]"), CONVERT),
        ("array.yaml", || repeated("a:\n", "- 1\n", WITHIN, ""), CONVERT),
    ];
    assert_eq!(faults(cases, false), [""; 0]);
}
