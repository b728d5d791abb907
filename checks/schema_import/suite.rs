//! The JSON Schema test suite, with its own labels.

use serde_json::{Value, json};

use crate::harness::batch::Batch;
use crate::harness::corpus::corpus;
use crate::harness::node;
use crate::trial::{Share, ajv_verdicts, assert_clean, converted, findings, import};

fn groups(folder: &str) -> Vec<Value> {
    let entries = std::fs::read_dir(corpus(&format!("json-schema/{folder}"))).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path| serde_json::from_slice::<Vec<Value>>(&std::fs::read(path).unwrap()).unwrap();
    paths.into_iter().flat_map(read).collect()
}

/// `1` and `{"value": 1}` become the same MOTLY, so no schema can tell them apart.
fn converts_like_a_valid_object(schema: &Value, instance: &Value) -> bool {
    let twin = json!({ "value": instance });
    !instance.is_object() && ajv_verdicts(std::slice::from_ref(schema), &[twin])[0][0]
}

/// Gives the share of the invalid instances that are caught.
fn run(label: &str, groups: &[Value]) -> Share {
    let (mut valid, mut invalid, mut faults) = (0, Share::default(), Vec::new());
    let schemas = Vec::from_iter(groups.iter().map(|group| import(&group["schema"])));
    assert_clean(&schemas);
    let mut for_the_loader = Vec::new();
    for (group, schema) in groups.iter().zip(&schemas) {
        let tests = group["tests"].as_array().unwrap();
        let batch = Batch::of("motly", tests.iter().map(|test| converted(&test["data"])));
        for ((test, text), found) in tests.iter().zip(batch.texts()).zip(findings(schema, &batch)) {
            let case = format!("{} under {}", test["data"], group["schema"]);
            if test["valid"] == true {
                valid += 1;
                for_the_loader.push(json!({ "text": text, "schema": schema.text }));
                faults.extend(found.first().map(|it| format!("refused: {case}: {}", it.message)));
                continue;
            }
            invalid.count(!found.is_empty());
            if found.is_empty()
                && schema.warnings.is_empty()
                && !converts_like_a_valid_object(&group["schema"], &test["data"])
            {
                faults.push(format!("missed without a warning: {case}"));
            }
        }
    }
    for (question, answer) in for_the_loader.iter().zip(node::ask("loader.js", &for_the_loader)) {
        if answer["errors"] != json!([]) {
            faults.push(format!("refused by the loader: {question}: {}", answer["errors"]));
        }
    }
    println!(
        "{label}: {} schemas, {valid} valid instances; invalid ones caught: {invalid}",
        groups.len()
    );
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    invalid
}

#[test]
fn draft_2020_refuses_no_valid_instance() {
    assert!(run("draft 2020-12", &groups("draft2020-12")).percent() > 50.0);
}

#[test]
fn draft_7_refuses_no_valid_instance_whether_or_not_it_is_named() {
    let mut groups = groups("draft7");
    assert!(run("draft 7, not named", &groups).percent() > 50.0);
    for schema in groups.iter_mut().filter_map(|group| group["schema"].as_object_mut()) {
        schema.insert("$schema".to_owned(), json!("http://json-schema.org/draft-07/schema#"));
    }
    assert!(run("draft 7", &groups).percent() > 50.0);
}
