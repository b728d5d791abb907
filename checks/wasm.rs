//! Holds the JavaScript package that `MOTLY_WASM` names against the binary, on the corpus and on
//! generated documents.

#[path = "../tests/harness/mod.rs"]
mod harness;

use harness::batch::Batch;
use harness::documents::{Document, generated_documents, shared_documents};
use harness::generate::motly::tangled;
use harness::generate::motly_collisions as collisions;
use harness::node;
use harness::property::BATCH_SIZE;
use harness::sandbox::Sandbox;
use rayon::prelude::*;
use serde_json::{Value, json};

const CASES_PER_GENERATOR: u64 = 60;
const STACKS: u64 = 300;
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

#[test]
fn the_package_lints_layers_and_compares_texts_as_the_binary_does() {
    let cases: Vec<(Value, Value)> = (0..STACKS).into_par_iter().map(stack_case).collect();
    let questions = Vec::from_iter(cases.iter().map(|(question, _)| question));
    let answers = node::ask("library-stack-answers.js", &questions);
    assert_eq!(answers.len(), cases.len());
    for ((question, wanted), answer) in cases.iter().zip(&answers) {
        assert_eq!(answer, wanted, "{question}");
    }
    for aspect in ["lint", "diff"] {
        let has_items =
            |answer: &&Value| answer[aspect].as_array().is_some_and(|it| !it.is_empty());
        let count = answers.iter().filter(has_items).count();
        println!("{aspect}: {count} of {STACKS} stacks have items");
        assert!(count >= 30, "too few cases put {aspect} to the test");
    }
}

/// A question for `library-stack-answers.js`, and the binary's answer to it.
fn stack_case(seed: u64) -> (Value, Value) {
    let generators = [collisions::schema_subject, collisions::document, tangled];
    let generate = generators[seed as usize % generators.len()];
    let (configuration, mut options) = setups()[seed as usize % 2].clone();
    let sandbox = Sandbox::with(&[("motly-config.motly", configuration)]);
    let mut flags = JSON_REPORT.to_owned();
    if seed % 5 < 2 {
        let schema = collisions::schema(seed);
        sandbox.write("schema", &schema);
        options["schema"] = schema.into();
        flags += " --schema schema";
    }
    let mut layers = Vec::new();
    for layer in 0..3 {
        let (path, text) = (format!("{layer}.motly"), generate(seed * 3 + layer));
        sandbox.write(&path, &text);
        layers.push(json!({ "path": path, "text": text }));
    }
    let mut findings =
        sandbox.run(&format!("lint {flags} --layers 0.motly 1.motly 2.motly")).json();
    // The package lists the schema's faults last, and the binary after the first layer's findings.
    findings.as_array_mut().unwrap().sort_by_key(|finding| finding["path"] == "schema");
    let compared = sandbox.run(&format!("diff {JSON_REPORT} 0.motly 1.motly"));
    let is_refused = compared.stderr.contains("cannot evaluate");
    let changes = if is_refused { json!("refused") } else { compared.json() };
    (json!({ "layers": layers, "options": options }), json!({ "lint": findings, "diff": changes }))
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
