//! Runs `motly lint`: this build, or the one at `MOTLY_BINARY`.

use std::ops::RangeInclusive;

use serde_json::Value;

use crate::harness::batch::Batch;
use crate::harness::property::BATCH_SIZE;
use crate::harness::sandbox::Sandbox;

pub const LINT: &str = "lint --no-cache --output-format json";

pub struct Finding {
    pub is_error: bool,
    pub lines: RangeInclusive<u64>,
    pub summary: String,
}

pub fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    match std::env::var_os("MOTLY_BINARY") {
        Some(path) => sandbox.running(&std::fs::canonicalize(path).expect("MOTLY_BINARY")),
        None => sandbox,
    }
}

pub fn findings(texts: &[&str]) -> Vec<Vec<Finding>> {
    let mut findings = Vec::new();
    for texts in texts.chunks(BATCH_SIZE) {
        let batch = Batch::within(sandbox(), "malloy", texts);
        let run = batch.run(LINT);
        let shares = batch.share_out(&run);
        run.exits(shares.iter().flatten().any(|finding| finding["severity"] == "error").into());
        findings.extend(shares.iter().map(|share| share.iter().map(Finding::from).collect()));
    }
    findings
}

impl From<&Value> for Finding {
    fn from(finding: &Value) -> Self {
        let text = |field: &str| finding[field].as_str().unwrap();
        let line = |end: &str| finding[end]["line"].as_u64().unwrap();
        let (severity, start) = (text("severity"), line("start"));
        Finding {
            is_error: severity == "error",
            lines: start..=line("end"),
            summary: format!("line {start}: {severity} {}: {}", text("rule"), text("message")),
        }
    }
}
