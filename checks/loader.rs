//! Holds motly against the real loader, on seeded random documents. Needs `npm ci` in `checks/node`.

#[path = "loader/converted_layers.rs"]
mod converted_layers;
#[path = "../tests/harness/mod.rs"]
mod harness;

use std::cell::Cell;

use harness::batch::Batch;
use harness::generate::motly::{messy, tangled};
use harness::generate::motly_collisions as collisions;
use harness::generate::stack;
use harness::node;
use harness::property::{Case, Property};
use harness::rule_page::{RulePage, lint_rules};
use harness::sandbox::Sandbox;
use jiff::Timestamp;
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;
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

/// The instant that a date names, to the nanosecond. The loader runs in UTC here.
fn instant(text: &str) -> Option<Timestamp> {
    // No digit that counts may be dropped, and `Pieces` takes at most nine.
    let shortened = text.split_once('.').map(|(head, tail)| {
        let zone = tail.trim_start_matches(|c: char| c.is_ascii_digit());
        let fraction = tail[..tail.len() - zone.len()].trim_end_matches('0');
        format!("{head}.{fraction:0<1}{zone}")
    });
    let pieces = Pieces::parse(shortened.as_deref().unwrap_or(text)).ok()?;
    let civil = pieces.date().to_datetime(pieces.time().unwrap_or_default());
    pieces.to_numeric_offset().unwrap_or(Offset::UTC).to_timestamp(civil).ok()
}

/// Dates as instants and numbers as floats, which is all that the loader keeps of them.
fn comparable(value: Value) -> Value {
    match value {
        Value::String(text) => json!(instant(&text).map_or(text, |instant| instant.to_string())),
        Value::Number(number) => json!(number.as_f64()),
        Value::Array(items) => items.into_iter().map(comparable).collect(),
        Value::Object(entries) => {
            entries.into_iter().map(|(key, value)| (key, comparable(value))).collect()
        }
        other => other,
    }
}

/// The data with each `@env` value as `loader.js` sets it.
fn with_environment(value: Value) -> Value {
    match value {
        _ if value == json!({ "env": "HOME" }) => json!("/home"),
        _ if value == json!({ "env": "A-B" }) => json!("ab"),
        Value::Array(items) => items.into_iter().map(with_environment).collect(),
        Value::Object(entries) => {
            entries.into_iter().map(|(key, value)| (key, with_environment(value))).collect()
        }
        other => other,
    }
}

/// How the loader's reading differs from `motly eval`, if it does.
fn difference(sandbox: &Sandbox, text: &str, reading: &Value) -> Option<String> {
    if reading["errors"] != json!([]) {
        return Some(format!("{text}\nloader: {reading}"));
    }
    let data = motly::evaluate(text).map(with_environment);
    let is_same_data = match &data {
        Ok(data) => reading.get("data").cloned().map(comparable) == Some(comparable(data.clone())),
        Err(errors) => errors[0].message.contains("has no end") && reading["failure"] == "endless",
    };
    let is_same_tree = || {
        let tree = sandbox.pipe("eval --to tree -", text);
        tree.code == 0 && comparable(tree.json()) == comparable(reading["tree"].clone())
    };
    (!is_same_data || !is_same_tree())
        .then(|| format!("{text}\nloader: {reading}\nmotly: {:?}", data.map(|it| it.to_string())))
}

fn varied_documents() -> Property<'static> {
    Property::new(12_000, |seed| if seed % 6 == 0 { messy(seed / 6) } else { tangled(seed) })
}

fn colliding_documents() -> Property<'static> {
    Property::new(6000, collisions::document)
}

/// The documents that break one loader rule and no other rule.
#[derive(Default)]
struct Alarms {
    all: Cell<usize>,
    needless: Cell<usize>,
}

impl Alarms {
    /// Holds lint's verdict against the loader's, which is asked for only if it is needed.
    fn judge(&self, case: &Case, errors: &[&str], difference: impl FnOnce() -> Option<String>) {
        match errors {
            [] => {
                case.count("clean");
                case.count_if(case.text.contains('$'), "clean, with references");
                if let Some(difference) = difference() {
                    panic!("{difference}");
                }
            }
            [rule, ..] if rule.starts_with("loader-") && errors.iter().all(|it| it == rule) => {
                let is_needless = difference().is_none();
                case.count(&format!("{rule} is the only error"));
                case.count_if(is_needless, &format!("{rule} is the only error, and a false alarm"));
                self.all.set(self.all.get() + 1);
                self.needless.set(self.needless.get() + usize::from(is_needless));
            }
            _ => case.skip("has other errors"),
        }
    }

    #[track_caller]
    fn are_false_at_most(&self, percent: usize) {
        let (all, needless) = (self.all.get(), self.needless.get());
        println!("{needless} of {all} alarms are false");
        // In a shortened run, chance decides the share.
        assert!(all < 50 || needless * 100 <= all * percent, "more than {percent}% are false");
    }
}

fn compare_readings(documents: Property) -> Alarms {
    let (sandbox, alarms) = (Sandbox::with(&[]), Alarms::default());
    documents.check_together(|cases| {
        for (case, reading) in cases.iter().zip(load(cases)) {
            alarms.judge(case, &errors(&case.text), || difference(&sandbox, &case.text, &reading));
        }
    });
    alarms
}

#[test]
fn a_varied_file_without_errors_reads_the_same_in_the_loader() {
    let documents = varied_documents().needing(21, "clean").needing(6, "clean, with references");
    compare_readings(documents.skipping_at_most(65)).are_false_at_most(7);
}

#[test]
fn a_colliding_file_without_errors_reads_the_same_in_the_loader() {
    let documents =
        colliding_documents().needing(30, "clean").needing(12, "clean, with references");
    compare_readings(documents.skipping_at_most(55)).are_false_at_most(11);
}

/// Statements in a layer of their own collide more often than whole documents do.
fn short_layer(seed: u64) -> String {
    let document = if seed.is_multiple_of(5) { tangled(seed) } else { collisions::document(seed) };
    let starts = document.match_indices('\n').map(|(end, _)| &document[..end]);
    let parses = |start: &&str| motly::format(start, &FormatOptions::default()).is_ok();
    starts.skip(seed as usize % 2).find(parses).unwrap_or(&document).to_owned()
}

#[test]
fn a_stack_without_errors_reads_the_same_in_a_session() {
    let (stacks, alarms) =
        (Property::new(3000, |seed| stack::of(short_layer, seed)), Alarms::default());
    let stacks = stacks.needing(20, "clean").needing(6, "clean, with references");
    stacks.skipping_at_most(70).check_together(|cases| {
        let sandbox = stack::project(cases);
        let report =
            sandbox.run("lint --target 0.9 --ignore duplicate-key --output-format json").json();
        let mut errors = vec![Vec::new(); cases.len()];
        for finding in report.as_array().unwrap().iter().filter(|it| it["severity"] == "error") {
            let (number, _) = stack::numbers_in(finding["path"].as_str().unwrap());
            errors[number].push(finding["rule"].as_str().unwrap());
        }
        let layers = Vec::from_iter(cases.iter().map(|case| stack::layers(&case.text)));
        for (number, reading) in node::ask("loader.js", &layers).into_iter().enumerate() {
            let case = &cases[number];
            alarms.judge(case, &errors[number], || {
                let files =
                    (0..layers[number].len()).map(|layer| format!("{number}/{layer}.motly"));
                let files = Vec::from_iter(files).join(" ");
                let eval = |form: &str| sandbox.run(&format!("eval --to {form} {files}"));
                let (tree, data) = (eval("tree"), eval("json"));
                let is_same_data = || match data.code {
                    0 => {
                        comparable(with_environment(data.json()))
                            == comparable(reading["data"].clone())
                    }
                    _ => data.stderr.contains("has no end") && reading["failure"] == "endless",
                };
                let is_same = reading["errors"] == json!([])
                    && tree.code == 0
                    && comparable(tree.json()) == comparable(reading["tree"].clone())
                    && is_same_data();
                (!is_same)
                    .then(|| format!("{}\nloader: {reading}\nmotly: {}", case.text, data.stdout))
            });
        }
    });
    alarms.are_false_at_most(13);
}

#[test]
fn a_file_without_errors_passes_the_loaders_schema_check() {
    const DIVIDER: &str = "\n=====\n";
    let pairs = Property::new(2000, |seed| {
        [collisions::schema(seed), collisions::schema_subject(seed)].join(DIVIDER)
    });
    let alarms = Alarms::default();
    pairs.needing(15, "clean").skipping_at_most(80).check_together(|cases| {
        let sandbox = Sandbox::with(&[]);
        let (mut questions, mut texts) = (Vec::new(), Vec::new());
        for (index, case) in cases.iter().enumerate() {
            let (schema, text) = case.text.split_once(DIVIDER).unwrap_or(("", &case.text));
            sandbox.write(format!("{index}.schema.motly"), schema);
            questions.push(json!({ "schema": schema, "text": text }));
            texts.push(format!("#! url=\"{index}.schema.motly\"\n{text}"));
        }
        let batch = Batch::within(sandbox, "motly", texts);
        let report = batch.run("lint --target 0.9 --ignore duplicate-key --output-format json");
        let report = report.json();
        let mut errors = vec![Vec::new(); cases.len()];
        for finding in report.as_array().unwrap().iter().filter(|it| it["severity"] == "error") {
            let (index, _) = finding["path"].as_str().unwrap().split_once('.').unwrap();
            errors[index.parse::<usize>().unwrap()].push(finding["rule"].as_str().unwrap());
        }
        let readings = node::ask("loader.js", &questions);
        for ((case, errors), reading) in cases.iter().zip(errors).zip(readings) {
            let is_about_schemas = errors.iter().all(|rule| rule.contains("schema"));
            if case.assumes(is_about_schemas, "has other errors") {
                alarms.judge(case, &errors, || {
                    (reading["errors"] != json!([])).then(|| format!("{}\n{reading}", case.text))
                });
            }
        }
    });
    alarms.are_false_at_most(3);
}

#[test]
fn formatting_never_changes_what_the_loader_reads() {
    let format = |case: &Case| motly::format(&case.text, &FormatOptions::default()).unwrap();
    for documents in [varied_documents(), colliding_documents()] {
        documents.check_together(|cases| {
            let formatted: Vec<String> = cases.iter().map(format).collect();
            for (before, after) in load(cases).into_iter().zip(load(&formatted)) {
                assert_eq!(before, after);
            }
        });
    }
}

#[test]
fn a_safe_fix_changes_what_the_loader_reads_only_to_repair_it() {
    for target in ["spec", "0.9"] {
        let generators = [messy, collisions::document];
        let documents = Property::new(2000, |seed| generators[seed as usize % 2](seed / 2));
        documents.needing(2, "fixed").check_together(|cases| {
            let batch = Batch::of("motly", cases);
            batch.findings(&format!("--fix --target {target}"));
            let fixed = batch.texts();
            for ((case, text), (before, after)) in
                cases.iter().zip(&fixed).zip(load(cases).into_iter().zip(load(&fixed)))
            {
                case.count_if(case.text != *text, "fixed");
                // A misreading may have been harmless by luck, beside an error that lint still reports.
                let may_repair = || {
                    target == "0.9"
                        && (difference(&batch.sandbox, &case.text, &before).is_some()
                            || !errors(text).is_empty())
                };
                assert!(before == after || may_repair(), "{text}\n{before}\n{after}");
            }
        });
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
