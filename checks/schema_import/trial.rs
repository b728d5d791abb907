//! Imports a schema, and asks motly and Ajv about data.

use serde_json::{Value, json};

use crate::harness::batch::{Batch, Finding};
use crate::harness::node;
use crate::harness::sandbox::Sandbox;

const SCHEMA_RULES: &str = "wrong-type,missing-required,unknown-property,invalid-enum-value,\
    pattern-mismatch,out-of-range,length-violation,exclusive-violation,requires-violation,invalid-schema";

pub struct Imported {
    pub text: String,
    pub warnings: String,
}

pub fn import(schema: &Value) -> Imported {
    let run = Sandbox::with(&[]).pipe("schema import -", schema.to_string());
    assert_eq!(run.code, 0, "{schema}\n{}", run.stderr);
    Imported { text: run.stdout, warnings: run.stderr }
}

/// Each schema must be formatted, and have no finding under either target.
pub fn assert_clean<'i>(schemas: impl IntoIterator<Item = &'i Imported>) {
    let batch = Batch::of("motly", schemas.into_iter().map(|schema| &schema.text));
    for command in ["fmt --diff", "lint --deny-warnings", "lint --deny-warnings --target 0.9"] {
        batch.run(command).exits(0);
    }
}

pub fn converted(instance: &Value) -> String {
    Sandbox::with(&[]).pipe("convert - --from json", instance.to_string()).exits(0).stdout
}

/// For each text of the batch, what the schema finds in it.
pub fn findings(schema: &Imported, batch: &Batch) -> Vec<Vec<Finding>> {
    batch.sandbox.write("schema.motly", &schema.text);
    batch.findings(&format!("--no-cache --schema schema.motly --select {SCHEMA_RULES}"))
}

/// For each schema, Ajv's first error in each instance.
pub fn ajv_errors(schemas: &[Value], instances: &[Value]) -> Vec<Vec<Option<Value>>> {
    let job = |schema| json!({ "schema": schema, "lenient": true, "instances": instances });
    let answers = node::ask("validate.js", &Vec::from_iter(schemas.iter().map(job)));
    let first = |errors: &Value| errors.get(0).cloned();
    answers.iter().map(|job| job.as_array().unwrap().iter().map(first).collect()).collect()
}

/// For each schema, whether Ajv accepts each instance.
pub fn ajv_verdicts(schemas: &[Value], instances: &[Value]) -> Vec<Vec<bool>> {
    let errors = ajv_errors(schemas, instances);
    errors.iter().map(|job| job.iter().map(Option::is_none).collect()).collect()
}

#[derive(Clone, Copy, Default)]
pub struct Share {
    pub caught: usize,
    pub all: usize,
}

impl Share {
    pub fn count(&mut self, is_caught: bool) {
        self.caught += usize::from(is_caught);
        self.all += 1;
    }

    pub fn percent(self) -> f64 {
        100.0 * self.caught as f64 / self.all as f64
    }
}

impl std::fmt::Display for Share {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} of {} ({:.1}%)", self.caught, self.all, self.percent())
    }
}
