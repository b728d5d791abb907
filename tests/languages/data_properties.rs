use fastrand::Rng;

use crate::harness::generate::lacl::{self as generate, MARK};
use crate::harness::sandbox::Sandbox;

/// `MOTLY_SEED` tries other texts.
fn rng() -> Rng {
    Rng::with_seed(std::env::var("MOTLY_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

fn files(
    language: &str,
    count: usize,
    mut text: impl FnMut() -> String,
) -> (Sandbox, Vec<(String, String)>, String) {
    let sandbox = Sandbox::with(&[]);
    let files: Vec<_> = (0..count).map(|index| (format!("{index}.{language}"), text())).collect();
    files.iter().for_each(|(name, text)| sandbox.write(name, text));
    let names = files.iter().map(|(name, _)| format!("{name} ")).collect();
    (sandbox, files, names)
}

/// Whole floats and integers are one thing to MOTLY.
fn as_floats(value: &serde_json::Value) -> serde_json::Value {
    use serde_json::Value::{Array, Number, Object};
    match value {
        Number(number) => number.as_f64().into(),
        Array(items) => items.iter().map(as_floats).collect(),
        Object(members) => {
            members.iter().map(|(key, value)| (key.clone(), as_floats(value))).collect()
        }
        other => other.clone(),
    }
}

fn formatting_and_converting_keep_the_meaning(language: &str, generate: fn(&mut Rng) -> String) {
    let rng = &mut rng();
    let (sandbox, files, names) = files(language, 400, || generate(rng));
    sandbox.run(&format!("fmt {names}")).exits(0);
    sandbox.run(&format!("fmt --diff {names}")).exits(0);
    for (name, text) in &files[..50] {
        let before = sandbox.pipe(&format!("eval - --language {language}"), text).exits(0).json();
        assert_eq!(sandbox.run(&format!("eval {name}")).json(), before, "{text}");
        let converted = sandbox.run(&format!("convert {name}")).exits(0).stdout;
        assert_eq!(as_floats(&motly::evaluate(&converted).unwrap()), as_floats(&before), "{text}");
        for result in [sandbox.read(name), converted] {
            assert_eq!(
                result.matches(MARK).count(),
                text.matches(MARK).count(),
                "{text}\n{result}"
            );
        }
    }
}

fn damage_is_never_an_internal_error(language: &str, generate: fn(&mut Rng) -> String) {
    let rng = &mut rng();
    let (sandbox, _, names) = files(language, 600, || {
        let text = generate(rng);
        generate::damaged(rng, &text)
    });
    for command in ["fmt", "fmt --diff", "lint --fix", "lint --fix --unsafe-fixes"] {
        let run = sandbox.run(&format!("{command} {names}"));
        assert!(command != "fmt --diff" || run.stdout.is_empty(), "{}", run.stdout);
        let output = run.stdout + &run.stderr;
        let fault = output.split("\n\n").find(|finding| finding.contains("internal"));
        assert_eq!(fault, None, "{command}");
        assert!(output.contains("syntax-error"));
    }
}

#[test]
fn lacl_keeps_its_meaning() {
    formatting_and_converting_keep_the_meaning("lacl", generate::lacl);
}

#[test]
fn moon_keeps_its_meaning() {
    formatting_and_converting_keep_the_meaning("moon", generate::moon);
}

#[test]
fn damaged_lacl() {
    damage_is_never_an_internal_error("lacl", generate::lacl);
}

#[test]
fn damaged_moon() {
    damage_is_never_an_internal_error("moon", generate::moon);
}
