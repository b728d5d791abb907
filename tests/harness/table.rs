//! Runs tables of cases, each a text and what is expected of it.

use serde_json::Value;

use crate::harness::sandbox::{Run, Sandbox};

#[track_caller]
fn compare(cases: &[(&str, &str)], outcome: impl Fn(&str) -> String) {
    let wrong: Vec<_> = cases
        .iter()
        .map(|&(text, expected)| (text, expected, outcome(text)))
        .filter(|(_, expected, found)| expected != found)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

pub fn run(language: &str, command: &str, text: &str) -> Run {
    Sandbox::with(&[]).pipe(&format!("{command} - --language {language}"), text)
}

pub fn data(language: &str, text: &str) -> Value {
    run(language, "eval", text).exits(0).json()
}

/// Expects the names of the rules that report, without the language's prefix.
#[track_caller]
pub fn findings(language: &str, cases: &[(&str, &str)]) {
    compare(cases, |text| {
        let rules = run(language, "lint --output-format json", text).each("rule");
        rules.join(" ").replace(&format!("{language}-"), "")
    });
}

/// Expects the message of the only finding, which is a syntax error.
#[track_caller]
pub fn syntax_errors(language: &str, cases: &[(&str, &str)]) {
    compare(cases, |text| {
        let run = run(language, "lint --output-format json", text);
        assert_eq!(run.each("rule"), ["syntax-error"], "{text}");
        run.each("message").concat()
    });
}

/// Expects the formatted text, which must then stay as it is.
#[track_caller]
pub fn layouts(language: &str, cases: &[(&str, &str)]) {
    compare(cases, |text| {
        let once = run(language, "fmt", text).exits(0).stdout;
        assert_eq!(run(language, "fmt", &once).stdout, once);
        once
    });
}

/// Expects the text after every fix, guesses included.
#[track_caller]
pub fn fixes(language: &str, cases: &[(&str, &str)]) {
    compare(cases, |text| {
        run(language, "lint --fix --unsafe-fixes --deny-warnings", text).exits(0).stdout
    });
}

/// Expects the JSON of the key `x`.
#[track_caller]
pub fn values(language: &str, cases: &[(&str, &str)]) {
    compare(cases, |text| data(language, text)["x"].to_string());
}
