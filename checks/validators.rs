//! Holds our SARIF and JSON Schema output against a real validator. Needs `npm ci` in `checks/node`.

#[path = "../tests/harness/mod.rs"]
mod harness;

use std::cell::RefCell;
use std::collections::BTreeSet;

use harness::batch::Batch;
use harness::generate::motly::{damaged, messy, tangled};
use harness::node;
use harness::property::Property;
use harness::sandbox::{Run, Sandbox};
use serde_json::{Value, json};

/// For each job, whether each of its instances is valid.
fn verdicts(jobs: &[Value]) -> Vec<Vec<bool>> {
    let is_valid = |errors: &Value| errors.as_array().unwrap().is_empty();
    let results = node::ask("validate.js", jobs);
    results.iter().map(|job| job.as_array().unwrap().iter().map(is_valid).collect()).collect()
}

#[test]
fn sarif_follows_its_schema() {
    let property =
        Property::new(200, |seed| if seed % 2 == 0 { messy(seed) } else { damaged(seed) });
    property.needing(60, "reported").check_together(|cases| {
        let sandbox = Sandbox::with(&[]);
        for case in cases {
            sandbox.write(format!("a dir/é#{}.motly", case.seed), &case.text);
        }
        let run = sandbox.run("lint --output-format sarif --target 0.9");
        for case in cases {
            case.count_if(run.stdout.contains(&format!("%23{}.motly", case.seed)), "reported");
        }
        assert_eq!(verdicts(&[json!({ "schema": "sarif", "instances": [run.json()] })]), [[true]]);
    });
}

#[test]
fn the_validator_takes_an_empty_sarif_report_and_refuses_a_broken_one() {
    let sandbox = Sandbox::with(&[]);
    let empty = sandbox.run("lint --output-format sarif").json();
    let sound = sandbox.pipe("lint - --output-format sarif", "a a").json();
    let mut broken = sound.clone();
    broken["runs"][0]["results"][0]["level"] = json!("fatal");
    assert_eq!(
        verdicts(&[json!({ "schema": "sarif", "instances": [empty, sound, broken] })]),
        [[true, true, false]]
    );
}

#[test]
fn an_exported_schema_gives_the_verdicts_of_lint() {
    let schemas = [
        "REQUIRED { a = integer }  ADDITIONAL",
        "OPTIONAL { a = string  b = flag  c = boolean  d = tag }  ADDITIONAL = number",
        "TYPES { `T/é` { OPTIONAL { a = \"T/é\"  b = \"T/é[]\" }  ADDITIONAL = U }  U = [number, string, flag] }  ADDITIONAL = \"T/é\"",
        "ADDITIONAL { VALUE = number { MIN = 1  MAX = 2 }  ADDITIONAL }",
        "ADDITIONAL { VALUE = string { ENUM = [x, s]  MATCHES = '^[xy]'  MAX_LENGTH = 1 }  REQUIRED { a = any }  ADDITIONAL }",
        "TYPES { N { VALUE = number { MIN = 0 }  ADDITIONAL } }  OPTIONAL { a = N { MAX = 2 } }  ADDITIONAL",
        "OPTIONAL { a = any { EXCLUSIVE = g }  b = any { EXCLUSIVE = [g, h] }  c = any { EXCLUSIVE = h  REQUIRES = [d] } }  ADDITIONAL",
        "ADDITIONAL { OPTIONAL { a = any { EXCLUSIVE = g }  b = any { EXCLUSIVE = g } }  ADDITIONAL }",
        "OPTIONAL { a = \"any[]\"  b { VALUE = \"number[]\" }  c = \"any[][]\" }  ADDITIONAL",
    ];
    let fixed = [
        "a = x { a }",
        "b = s { a }",
        "a = @env.X",
        "a = 1  b = [1]",
        "c = [[1], 2] { p }",
        "c = [[1]] { p }",
    ];
    let rules = "wrong-type,missing-required,unknown-property,invalid-enum-value,pattern-mismatch,out-of-range,length-violation,exclusive-violation,requires-violation";
    let seen = RefCell::new(BTreeSet::new());
    Property::new(1500, |seed| tangled(seed * 4)).skipping_at_most(70).check_together(|cases| {
        let sound = cases
            .iter()
            .filter(|case| case.assumes(motly::evaluate(&case.text).is_ok(), "does not evaluate"));
        let texts: Vec<&str> = sound.map(AsRef::as_ref).chain(fixed).collect();
        let instances: Vec<Value> =
            texts.iter().map(|text| motly::evaluate(text).unwrap()).collect();
        let batch = Batch::of("motly", &texts);
        for schema in schemas {
            batch.sandbox.write("schema.motly", schema);
            let exported =
                batch.sandbox.run("schema export --to json-schema schema.motly").exits(0).json();
            let ours = batch
                .run(&format!("lint --schema schema.motly --output-format json --select {rules}"))
                .each("path");
            let theirs = &verdicts(&[json!({ "schema": exported, "instances": instances })])[0];
            for (index, text) in texts.iter().enumerate() {
                assert_eq!(theirs[index], !ours.contains(&batch.names[index]), "{schema}\n{text}");
                seen.borrow_mut().insert((schema, theirs[index]));
            }
        }
    });
    assert_eq!(seen.borrow().len(), schemas.len() * 2, "a schema gave only one verdict: {seen:#?}");
}

#[test]
fn the_example_and_the_built_in_schemas_export() {
    let sandbox = Sandbox::with(&[]);
    let path = |name: &str| format!("{}/examples/shop/{name}.motly", env!("CARGO_MANIFEST_DIR"));
    let run = |arguments: &str, file: &str| {
        Run::of(sandbox.command(arguments).arg(file), "").exits(0).json()
    };
    let job = |schema: &str, file: &str| json!({ "schema": run("schema export", schema), "instances": [run("eval", file), { "unknown": 1 }] });
    sandbox.run("init");
    let jobs = [
        job(&path("app.schema"), &path("app")),
        job("motly-schema", &path("app.schema")),
        job("motly-config", "motly-config.motly"),
    ];
    assert_eq!(verdicts(&jobs), [[true, false]; 3]);
}
