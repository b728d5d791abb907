//! Holds motly against the public corpus: `../shared/corpus`, or the folder in `MOTLY_CORPUS`.

#[path = "../tests/harness/mod.rs"]
mod harness;

use harness::corpus::{corpus, text_of};
use harness::sandbox::{Run, Sandbox};
use serde_json::{Value, json};

fn fixtures(name: &str, count: usize) -> Vec<Value> {
    let cases: Vec<Value> = serde_json::from_slice(
        &std::fs::read(corpus(&format!("motly/fixtures/{name}.json"))).unwrap(),
    )
    .unwrap();
    assert_eq!(cases.len(), count);
    cases
}

/// The loader's tree without deleted nodes and empty `properties`, and with every number a float.
fn pruned(value: &Value) -> Value {
    match value {
        Value::Number(number) => json!(number.as_f64()),
        Value::Array(items) => items.iter().map(pruned).collect(),
        Value::Object(entries) => {
            let live = entries
                .iter()
                .filter(|(_, child)| child.get("deleted").is_none())
                .map(|(key, child)| (key.clone(), pruned(child)));
            live.filter(|(key, child)| key != "properties" || *child != json!({})).collect()
        }
        other => other.clone(),
    }
}

/// Where we read a fixture differently on purpose, and what we read.
fn our_tree(name: &str) -> Option<Value> {
    match name {
        // A block after a clone merges. The loader drops the cloned properties.
        "clone reference with property overrides" => Some(json!({ "properties": {
            "source": { "properties": { "a": { "eq": 1 }, "b": { "eq": 2 } } },
            "clone": { "properties": { "a": { "eq": 1 }, "b": { "eq": 2 }, "c": { "eq": 3 } } },
        } })),
        // A link may have properties of its own. The loader drops the block.
        "reference with merge properties" => Some(
            json!({ "properties": { "ref": { "linkTo": ["sibling"], "linkUps": 1, "properties": { "x": { "eq": 1 } } } } }),
        ),
        _ => None,
    }
}

#[test]
fn parse_fixtures_are_accepted_and_give_their_trees() {
    let sandbox = Sandbox::with(&[]);
    for case in fixtures("parse", 142) {
        let (name, text) = (case["name"].as_str().unwrap(), text_of(&case["input"]));
        let formatted = sandbox.pipe("fmt -", &text).exits(0).stdout;
        for text in [text, formatted] {
            let run = sandbox.pipe("eval --to tree -", &text);
            if let Some(expected) = our_tree(name).or(case.get("expected").cloned()) {
                assert_eq!(pruned(&run.json()), pruned(&expected), "{name}");
            }
            if case["expectErrors"] == true {
                assert_eq!(run.code, 1, "{name}");
            }
        }
    }
}

#[test]
fn parse_error_fixtures_are_refused_with_one_error() {
    let sandbox = Sandbox::with(&[]);
    for case in fixtures("parse-errors", 14) {
        let text = text_of(&case["input"]);
        sandbox.pipe("fmt -", &text).exits(2);
        assert_eq!(
            sandbox.pipe("lint --output-format json -", &text).exits(1).each("rule").len(),
            1,
            "{text}"
        );
    }
}

#[test]
fn reference_fixtures_give_their_errors() {
    let sandbox = Sandbox::with(&[]);
    for case in fixtures("refs", 16) {
        let expected: Vec<&str> = match case["name"].as_str().unwrap() {
            // The link climbs one level above the cloned node, which the loader's boundary check misses.
            "cloned reference unresolvable at new location" => vec!["clone-reference-out-of-scope"],
            _ => case["expectedErrors"]
                .as_array()
                .unwrap()
                .iter()
                .map(|error| error["code"].as_str().unwrap())
                .collect(),
        };
        let run = sandbox.pipe("lint --output-format json -", text_of(&case["input"]));
        assert_eq!(run.each("rule"), expected, "{}", case["name"]);
    }
}

#[test]
fn public_files_parse_and_the_canonical_ones_are_unchanged() {
    let sandbox = Sandbox::with(&[]);
    let mut canonical = 0;
    for entry in corpus("motly/files").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let formatted = sandbox.pipe("fmt -", &text).exits(0).stdout;
        assert_eq!(sandbox.pipe("eval -", &formatted).json(), sandbox.pipe("eval -", &text).json());
        sandbox.pipe("lint --deny-warnings -", &text).exits(0);
        if path.file_name().unwrap().to_str().unwrap().starts_with("femto-") {
            assert_eq!(formatted, text, "{}", path.display());
            sandbox.pipe("lint --deny-warnings --target 0.9 -", &text).exits(0);
            canonical += 1;
        }
    }
    assert_eq!(canonical, 4);
}

/// The path that a finding is about, as the fixtures write it. A fault in a schema is reported
/// there, so the directives on the way to it are left out.
fn path_in(message: &str) -> Vec<String> {
    let path = message.split('`').nth(1).unwrap().replace('[', ".[");
    path.split('.')
        .filter(|key| !["REQUIRED", "OPTIONAL", "VALUE"].contains(key))
        .map(str::to_owned)
        .collect()
}

#[test]
fn schema_fixtures_give_their_codes_and_paths() {
    for case in fixtures("schema", 114) {
        let sandbox = Sandbox::with(&[("schema.motly", &text_of(&case["schema"]))]);
        let run = sandbox.pipe(
            "lint - --schema schema.motly --output-format json --ignore accidental-flag",
            text_of(&case["input"]),
        );
        let mut found: Vec<(String, Vec<String>)> = run
            .each("rule")
            .into_iter()
            .zip(run.each("message").iter().map(|message| path_in(message)))
            .collect();
        let expected = case["expectedErrors"].as_array().unwrap();
        found.sort();
        assert_eq!(found.len(), expected.len(), "{}: {found:?}", case["name"]);
        for ((rule, path), error) in found.iter().zip(expected) {
            assert_eq!(json!(rule), error["code"], "{}", case["name"]);
            assert!(
                error.get("path").is_none_or(|expected| *expected == json!(path)),
                "{}: {path:?}",
                case["name"]
            );
        }
    }
}

#[test]
fn the_public_meta_schema_passes_itself_and_ours() {
    let text =
        |name: &str| std::fs::read_to_string(corpus(&format!("motly/files/{name}.motly"))).unwrap();
    let sandbox = Sandbox::with(&[
        ("meta.motly", &text("motly_schema")),
        ("retired.motly", &text("k8s-deployment-schema")),
    ]);
    sandbox.pipe("lint - --deny-warnings --schema meta.motly", text("motly_schema")).exits(0);
    sandbox
        .pipe("lint - --schema meta.motly", "REQUIRED { a { TYPO } }")
        .exits(1)
        .says("wrong-type");
    sandbox.run("lint --deny-warnings meta.motly").exits(0);
    let run = sandbox
        .pipe("lint - --schema retired.motly --output-format json", text("k8s-deployment-sample"));
    assert_eq!(run.says("retired in version 0.6").each("rule"), ["invalid-schema"]);
    sandbox.write(
        "inferred.motly",
        sandbox.pipe("schema infer -", text("k8s-deployment-sample")).stdout,
    );
    sandbox
        .pipe("lint - --deny-warnings --schema inferred.motly", text("k8s-deployment-sample"))
        .exits(0);
}

#[test]
fn the_faults_in_public_malloy_files_are_found_and_nothing_else() {
    // The stories about plugins bring two tags of their own.
    let sandbox = Sandbox::with(&[("plugins.motly", "malloy.tags = [dummy, dummy_dom]")]);
    let mut command = sandbox.command("lint --output-format concise --config");
    let run = Run::of(command.arg(sandbox.path("plugins.motly")).current_dir(corpus("malloy")), "")
        .exits(1);
    let mut found: Vec<String> = run
        .stdout
        .lines()
        .map(|line| {
            let (place, rest) = line.split_once(": ").unwrap();
            let file_and_line = place.rsplit('/').next().unwrap().rsplit_once(':').unwrap().0;
            format!(
                "{} {}",
                file_and_line.replace(".malloynb", "").replace(".malloy", ""),
                rest.split(['[', ']']).nth(1).unwrap()
            )
        })
        .collect();
    let slips = [
        // A flag that the compiler has dropped.
        "auto_recalls:2 unknown-tag",
        "imdb:34 syntax-error",
        // It should be `link.field`.
        "imdb:63 unknown-tag",
        "names:47 misspelt-tag",
        // The renderer shows "No measures found" for it.
        "apijson:18 chart-shape",
        "bar_chart.stories:490 syntax-error",
        "bar_chart.stories:540 misplaced-key",
        "bar_chart.stories:540 misplaced-key",
        "bar_chart.stories:551 misplaced-key",
        "bar_chart.stories:551 misplaced-key",
        // A bar chart spells it `disable_embedded`.
        "bar_chart.stories:569 misspelt-tag",
        // `interpolate` is never read.
        "line_charts.stories:77 unknown-tag",
    ];
    let stories_of_errors = [
        // One tag stands above four nests here, and above three in the other file.
        "bar_chart.stories:402 chart-shape",
        "bar_chart.stories:402 chart-shape",
        "bar_chart.stories:402 chart-shape",
        "bar_chart.stories:402 chart-shape",
        "bar_chart.stories:585 chart-shape",
        "bar_chart.stories:765 chart-shape",
        "big_value.stories:353 misplaced-tag",
        "dashboard.stories:706 invalid-tag-value",
        "dashboard.stories:719 invalid-tag-value",
        "dashboard.stories:738 orphan-tag",
        "line_charts.stories:139 chart-shape",
        "line_charts.stories:139 chart-shape",
        "line_charts.stories:139 chart-shape",
        "line_charts.stories:461 chart-shape",
    ];
    let mut expected = [&slips[..], &stories_of_errors].concat();
    expected.sort_unstable();
    found.sort_unstable();
    assert_eq!(found, expected);
}
