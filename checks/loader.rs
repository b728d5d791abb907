//! Holds motly against the real loader, on seeded random documents. Needs `npm ci` in `checks/node`.

#[path = "../tests/harness/mod.rs"]
mod harness;

use harness::generate::motly::{messy, tangled};
use harness::node;
use harness::property::{Case, Property};
use harness::rule_page::{RulePage, lint_rules};
use harness::sandbox::{Run, Sandbox};
use motly::{FormatOptions, LintOptions, Severity, Target};
use serde_json::{Value, json};

fn load(texts: &[impl AsRef<str>]) -> Vec<Value> {
    node::ask("loader.js", &texts.iter().map(AsRef::as_ref).collect::<Vec<&str>>())
}

fn errors(text: &str) -> Vec<&'static str> {
    let mut options = LintOptions::default();
    options.target = Target::Loader09;
    // A warning changes nothing for the loader, and a duplicate hides more interesting documents.
    options.rules.insert("duplicate-key".to_owned(), None);
    let findings = motly::lint(&text.replace("motly: ignore", "motly- ignore"), &options);
    findings
        .iter()
        .filter(|finding| finding.severity == Severity::Error)
        .map(|finding| finding.rule)
        .collect()
}

/// Dates as instants and numbers as floats, which is all that the loader keeps of them.
fn comparable(value: Value) -> Value {
    let instant = |text: &str| match text {
        "2024-02-29" => Some("2024-02-29T00:00:00.000Z"),
        "2024-01-15T10:30" => Some("2024-01-15T10:30:00.000Z"),
        "2024-01-15T10:30:05.25+0530" => Some("2024-01-15T05:00:05.250Z"),
        "2024-01-15T23:59:59Z" => Some("2024-01-15T23:59:59.000Z"),
        _ => None,
    };
    match value {
        Value::String(text) => json!(instant(&text).unwrap_or(&text)),
        Value::Number(number) => json!(number.as_f64()),
        Value::Array(items) => items.into_iter().map(comparable).collect(),
        Value::Object(entries) => {
            entries.into_iter().map(|(key, value)| (key, comparable(value))).collect()
        }
        other => other,
    }
}

/// How the loader's reading differs from `motly eval`, if it does.
fn difference(sandbox: &Sandbox, text: &str, reading: &Value) -> Option<String> {
    let tree = sandbox.pipe("eval --to tree -", text);
    let data = Run::of(sandbox.command("eval --env -").env("HOME", "/home").env("A-B", "ab"), text);
    let is_same_data = match data.code {
        0 => reading.get("data").cloned().map(comparable) == Some(comparable(data.json())),
        _ => data.stderr.contains("has no end") && reading["failure"] == "endless",
    };
    let is_same = reading["errors"] == json!([])
        && tree.code == 0
        && comparable(tree.json()) == comparable(reading["tree"].clone())
        && is_same_data;
    (!is_same).then(|| {
        format!(
            "{text}\nloader: {reading}\nmotly: {} {}",
            data.stdout.split_whitespace().collect::<String>(),
            data.stderr
        )
    })
}

fn documents() -> Property<'static> {
    Property::new(12_000, |seed| if seed % 6 == 0 { messy(seed / 6) } else { tangled(seed) })
}

fn compare_readings(sandbox: &Sandbox, case: &Case, reading: &Value) {
    let mut errors = errors(&case.text);
    errors.dedup();
    match errors[..] {
        [] => {
            case.count("clean");
            case.count_if(case.text.contains('$'), "clean, with references");
            if let Some(difference) = difference(sandbox, &case.text, reading) {
                panic!("{difference}");
            }
        }
        [rule] if rule.starts_with("loader-") => {
            let differs = difference(sandbox, &case.text, reading).is_some();
            case.count(&format!("{rule} is the only error"));
            case.count_if(differs, &format!("{rule} is the only error, and the readings differ"));
        }
        _ => case.skip("has other errors"),
    }
}

#[test]
fn a_file_without_errors_reads_the_same_in_the_loader() {
    let sandbox = Sandbox::with(&[]);
    let property = documents().needing(21, "clean").needing(6, "clean, with references");
    property.skipping_at_most(65).check_together(|cases| {
        for (case, reading) in cases.iter().zip(load(cases)) {
            compare_readings(&sandbox, case, &reading);
        }
    });
}

#[test]
fn formatting_never_changes_what_the_loader_reads() {
    let format = |case: &Case| motly::format(&case.text, &FormatOptions::default()).unwrap();
    documents().check_together(|cases| {
        let formatted: Vec<String> = cases.iter().map(format).collect();
        for (before, after) in load(cases).into_iter().zip(load(&formatted)) {
            assert_eq!(before, after);
        }
    });
}

#[test]
fn the_loader_misreads_the_bad_example_of_each_loader_rule() {
    let sandbox = Sandbox::with(&[]);
    let rules: Vec<&RulePage> = lint_rules()
        .iter()
        .filter(|rule| rule.name.starts_with("loader-") && !rule.name.contains("schema"))
        .collect();
    assert!(rules.len() > 10);
    for RulePage { name, bad, good, .. } in rules {
        let readings = load(&[bad, good]);
        assert!(
            difference(&sandbox, bad, &readings[0]).is_some(),
            "{name}: the bad example reads the same"
        );
        assert_eq!(difference(&sandbox, good, &readings[1]), None, "{name}");
    }
}
