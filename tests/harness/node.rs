//! Runs the scripts in `checks/node`, which need `npm ci` there.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use super::sandbox::Run;

/// The script's answer to each question.
pub fn ask(script: &str, questions: &[impl serde::Serialize]) -> Vec<Value> {
    let mut node = Command::new("node");
    node.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("checks/node").join(script));
    let run = Run::of(node.env("TZ", "UTC"), json!(questions).to_string()).exits(0);
    let answers = run.json().as_array().unwrap().clone();
    assert_eq!(answers.len(), questions.len());
    answers
}
