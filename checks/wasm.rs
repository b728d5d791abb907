//! Holds the JavaScript package that `MOTLY_WASM` names against the binary, on the corpus and on
//! generated documents.

#[path = "../tests/harness/mod.rs"]
mod harness;

use harness::batch::Batch;
use harness::documents::{Document, generated_documents, shared_documents};
use harness::node;
use harness::property::BATCH_SIZE;
use rayon::prelude::*;
use serde_json::{Value, json};

const CASES_PER_GENERATOR: u64 = 60;
const JSON_REPORT: &str = "--output-format json";

/// These look at other files, and the package reads none.
const FILE_RULES: [&str; 4] =
    ["schema-not-found", "remote-schema", "meld-unresolved-import", "meld-missing-embed"];

/// The same settings as a configuration and as options: none, and then many.
fn setups() -> [(&'static str, Value); 2] {
    let configuration = r#"
        target = "0.9"
        format { line_width = 50  indent = tab  trailing_comma = @true  line_ending = crlf }
        rules { bare_boolean = error  duplicate_key = off }
        motion.parenthesisless = @true
        malloy { tags = [owner]  apps = [publisher]  routes.notes {} }
    "#;
    let options = json!({
        "target": "0.9",
        "format": { "line_width": 50, "indent": "tab", "trailing_comma": true, "line_ending": "crlf" },
        "rules": { "bare-boolean": "error", "duplicate-key": "off" },
        "motion": { "parenthesisless": true },
        "malloy": { "tags": ["owner"], "apps": ["publisher"], "routes": { "notes": {} } },
    });
    [("", json!({})), (configuration, options)]
}

#[test]
fn the_package_gives_what_the_binary_gives() {
    let mut documents = Vec::from_iter(shared_documents());
    assert!(documents.len() > 500, "the corpus was not found");
    documents.extend(generated_documents(CASES_PER_GENERATOR));
    // The binary takes such a file for binary data, before any language sees it.
    documents.retain(|document| !document.text.contains('\0'));
    documents.sort_by_key(|document| document.language);

    let mut differences = Vec::new();
    for of_language in documents.chunk_by(|left, right| left.language == right.language) {
        println!("{}: {} documents", of_language[0].language, of_language.len());
        for batch in of_language.chunks(BATCH_SIZE) {
            for (configuration, options) in setups() {
                differences.extend(compare(batch, configuration, &options));
            }
        }
    }
    differences.iter().take(10).for_each(|difference| println!("{difference}\n"));
    assert_eq!(differences.len(), 0);
}

fn compare(documents: &[Document], configuration: &str, options: &Value) -> Vec<String> {
    let language = documents[0].language;
    let fresh =
        || Batch::of(language, documents.iter().map(|it| &it.text)).configured(configuration);
    let batch = fresh();
    let evaluates = configuration.is_empty() && ["motly", "lacl", "moon"].contains(&language);
    let evaluate =
        |name: &String| evaluates.then(|| batch.sandbox.run(&format!("eval {name}")).stdout);
    let outputs: Vec<Option<String>> = batch.names.par_iter().map(evaluate).collect();
    let questions = documents.iter().zip(&batch.names).zip(outputs).map(|((document, path), printed)| {
        json!({ "text": document.text, "path": path, "language": language, "settings": options, "printed": printed })
    });
    let answers = node::ask("library-answers.js", &Vec::from_iter(questions));

    let mut differences = Vec::new();
    let values = answers.iter().map(|answer| answer["printed"].clone()).collect();
    for (aspect, results) in observe(fresh).into_iter().chain([("evaluate", values)]) {
        for ((document, answer), result) in documents.iter().zip(&answers).zip(results) {
            let (package, binary) = (comparable(&answer[aspect]), comparable(&result));
            if package != binary {
                let origin = &document.origin;
                differences.push(format!("{aspect} of {origin}:\n{package}\nbut\n{binary}"));
            }
        }
    }
    differences
}

/// For each aspect of `library-answers.js`, the binary's result on each text.
fn observe(fresh: impl Fn() -> Batch) -> Vec<(&'static str, Vec<Value>)> {
    let mut aspects = Vec::new();
    let batch = fresh();
    let findings = batch.share_out(&batch.run(&format!("lint {JSON_REPORT}")));
    aspects.push(("lint", findings.into_iter().map(Value::from).collect()));
    // A refusal leaves a Markdown file's sound blocks formatted, where the package gives no text.
    let refusals = batch.run("fmt").stderr;
    let formatted = batch.texts().into_iter().zip(&batch.names).map(|(text, name)| {
        if refusals.contains(&format!(" {name}:")) { json!("refused") } else { json!([text]) }
    });
    aspects.push(("format", formatted.collect()));
    for (aspect, flag) in [("fix", "--fix"), ("guess", "--unsafe-fixes")] {
        let batch = fresh();
        let left = batch.share_out(&batch.run(&format!("lint {flag} {JSON_REPORT}")));
        let fixed = batch.texts().into_iter().zip(left).map(|(text, left)| json!([text, left]));
        aspects.push((aspect, fixed.collect()));
    }
    aspects
}

/// Without the findings about other files.
fn comparable(value: &Value) -> Value {
    let counts = |item: &&Value| !FILE_RULES.iter().any(|rule| item["rule"] == *rule);
    match value {
        Value::Array(items) => items.iter().filter(counts).map(comparable).collect(),
        Value::Object(members) => members.iter().map(|(key, it)| (key, comparable(it))).collect(),
        other => other.clone(),
    }
}
