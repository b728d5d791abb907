//! Runs tables of cases, each a text and what is expected of it.

use std::fmt::Debug;

use super::batch::{Batch, Finding};
use super::sandbox::data;

/// Fails with every row whose outcome is not the expected one. A row is an input and its expectation.
#[track_caller]
pub fn compare(rows: &[(impl Debug, impl AsRef<str>)], outcomes: impl IntoIterator<Item = String>) {
    let outcomes: Vec<String> = outcomes.into_iter().collect();
    assert!(!rows.is_empty(), "the table is empty");
    assert_eq!(rows.len(), outcomes.len(), "each row needs one outcome");
    let mut wrong = String::new();
    for ((input, expected), found) in rows.iter().zip(outcomes) {
        let expected = expected.as_ref();
        if expected != found {
            wrong += &format!("\n{input:?}\n  expected {expected:?}\n  found    {found:?}");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

fn batch(language: &str, rows: &[(&str, &str)]) -> Batch {
    Batch::of(language, rows.iter().map(|(text, _)| text))
}

/// Expects the rules that report, in order and without the language's prefix.
#[track_caller]
pub fn findings(language: &str, rows: &[(&str, &str)]) {
    let rules = batch(language, rows).rules("");
    compare(rows, rules.iter().map(|rules| rules.join(" ").replace(&format!("{language}-"), "")));
}

/// Expects the line and message of each finding, all of which are syntax errors.
#[track_caller]
pub fn syntax_errors(language: &str, rows: &[(&str, &str)]) {
    let show = |finding: &Finding| match finding.rule.as_str() {
        "syntax-error" => format!("{} {}", finding.line, finding.message),
        other => format!("a finding of {other}"),
    };
    let findings = batch(language, rows).findings("");
    compare(rows, findings.iter().map(|it| it.iter().map(show).collect::<Vec<_>>().join("; ")));
}

/// Expects the formatted text, which must then stay as it is.
#[track_caller]
pub fn layouts(language: &str, settings: &str, rows: &[(&str, &str)]) {
    let batch = batch(language, rows).configured(settings);
    batch.run("fmt").exits(0);
    compare(rows, batch.texts());
    batch.run("fmt --check").exits(0);
}

/// Expects the text after every fix, guesses included, which must then be clean.
#[track_caller]
pub fn fixes(language: &str, rows: &[(&str, &str)]) {
    let batch = batch(language, rows);
    batch.run("lint --fix --unsafe-fixes --deny-warnings").exits(0);
    compare(rows, batch.texts());
}

/// Expects the JSON of the key `x`.
#[track_caller]
pub fn values(language: &str, rows: &[(&str, &str)]) {
    compare(rows, rows.iter().map(|(text, _)| data(language, text)["x"].to_string()));
}
