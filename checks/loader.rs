//! Holds motly against the real loader, on seeded random documents. Needs `npm ci` in `checks/node`.

#[path = "../tests/harness/mod.rs"]
mod harness;

use std::collections::BTreeMap;

use harness::generate::motly::{Generator, seeds};
use harness::node;
use harness::rule_page::{RulePage, lint_rules};
use harness::sandbox::{Run, Sandbox};
use motly::{FormatOptions, LintOptions, Severity, Target};
use serde_json::{Value, json};

fn load(texts: &[impl serde::Serialize]) -> Vec<Value> {
    node::ask("loader.js", texts)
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

fn documents() -> Vec<String> {
    seeds(12_000)
        .map(
            |seed| {
                if seed % 6 == 0 { Generator::messy(seed / 6) } else { Generator::tangled(seed) }
            },
        )
        .collect()
}

#[test]
fn a_file_without_errors_reads_the_same_in_the_loader() {
    let (sandbox, texts) = (Sandbox::with(&[]), documents());
    let (mut clean, mut clean_with_references, mut differences) = (0, 0, Vec::new());
    // For each loader rule: how often it was the only error, and how often the readings then differed.
    let mut alarms: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
    for (text, reading) in texts.iter().zip(load(&texts)) {
        let mut errors = errors(text);
        errors.dedup();
        match errors[..] {
            [] => {
                clean += 1;
                clean_with_references += usize::from(text.contains('$'));
                differences.extend(difference(&sandbox, text, &reading));
            }
            [rule] if rule.starts_with("loader-") => {
                let (raised, confirmed) = alarms.entry(rule).or_default();
                *raised += 1;
                *confirmed += usize::from(difference(&sandbox, text, &reading).is_some());
            }
            _ => {}
        }
    }
    println!(
        "{clean} of {} documents were clean, {clean_with_references} of them with references",
        texts.len()
    );
    for (rule, (raised, confirmed)) in &alarms {
        println!(
            "{rule}: the only error in {raised}, of which the loader read {confirmed} differently"
        );
    }
    differences.sort_by_key(String::len);
    assert!(
        differences.is_empty(),
        "{} differences:\n\n{}",
        differences.len(),
        differences[..differences.len().min(8)].join("\n\n")
    );
    assert!(
        clean * 5 > texts.len() && clean_with_references * 20 > texts.len(),
        "too few documents were clean to prove much"
    );
}

#[test]
fn formatting_never_changes_what_the_loader_reads() {
    let texts = documents();
    let formatted: Vec<String> =
        texts.iter().map(|text| motly::format(text, &FormatOptions::default()).unwrap()).collect();
    for ((text, before), after) in texts.iter().zip(load(&texts)).zip(load(&formatted)) {
        assert_eq!(before, after, "{text:?}");
    }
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
