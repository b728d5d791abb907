//! Holds our SARIF and JSON Schema output against a real validator. Needs `npm ci` in `checks/node`.

#[path = "../tests/harness/mod.rs"]
mod harness;

use harness::generate::motly::{Generator, seeds};
use harness::node;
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
    let sandbox = Sandbox::with(&[]);
    let empty = sandbox.run("lint --output-format sarif").json();
    for seed in seeds(200) {
        sandbox.write(
            format!("a dir/é#{seed}.motly"),
            if seed % 2 == 0 { Generator::messy(seed) } else { Generator::damaged(seed) },
        );
    }
    let full = sandbox.run("lint --output-format sarif --target 0.9").json();
    assert!(full["runs"][0]["results"].as_array().unwrap().len() > 200);
    let mut broken = full.clone();
    broken["runs"][0]["results"][0]["level"] = json!("fatal");
    assert_eq!(
        verdicts(&[json!({ "schema": "sarif", "instances": [empty, full, broken] })]),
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
    let sandbox = Sandbox::with(&[]);
    let fixed = [
        "a = x { a }",
        "b = s { a }",
        "a = @env.X",
        "a = 1  b = [1]",
        "c = [[1], 2] { p }",
        "c = [[1]] { p }",
    ]
    .map(str::to_owned);
    let texts = seeds(1500).map(|seed| Generator::tangled(seed * 4)).chain(fixed);
    let samples: Vec<(String, Value)> =
        texts.filter_map(|text| motly::evaluate(&text).ok().map(|data| (text, data))).collect();
    samples
        .iter()
        .enumerate()
        .for_each(|(index, (text, _))| sandbox.write(format!("files/{index}.motly"), text));
    let instances: Vec<&Value> = samples.iter().map(|(_, data)| data).collect();
    let rules = "wrong-type,missing-required,unknown-property,invalid-enum-value,pattern-mismatch,out-of-range,length-violation,exclusive-violation,requires-violation";
    for schema in schemas {
        sandbox.write("schema.motly", schema);
        let exported = sandbox.run("schema export --to json-schema schema.motly").exits(0).json();
        let failing = sandbox
            .run(&format!("lint files --schema schema.motly --output-format json --select {rules}"))
            .each("path");
        let theirs = &verdicts(&[json!({ "schema": exported, "instances": instances })])[0];
        assert!(theirs.contains(&true) && theirs.contains(&false), "{schema}");
        for (index, (text, _)) in samples.iter().enumerate() {
            assert_eq!(
                theirs[index],
                !failing.contains(&format!("files/{index}.motly")),
                "{schema}\n{text}"
            );
        }
    }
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
