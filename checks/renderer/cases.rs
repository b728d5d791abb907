//! Lints the labelled models in `../shared/cases`.

use crate::harness::corpus::corpus;
use crate::harness::sandbox::Run;
use crate::linter::{self, Finding, LINT};

fn meets(label: &str, findings: &[Finding]) -> bool {
    let has_error = findings.iter().any(|finding| finding.is_error);
    match label {
        "clean" => findings.is_empty(),
        "warning" => !findings.is_empty() && !has_error,
        "error" => has_error,
        "finding" => !findings.is_empty(),
        other => panic!("unknown label: {other}"),
    }
}

#[test]
fn each_shared_case_gets_its_verdict() {
    check("malloy", 60);
    check("malloy-projects", 19);
}

fn check(folder: &str, least: usize) {
    let folder = corpus(&format!("../cases/{folder}"));
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert!(rows.len() >= least, "only {} cases", rows.len());
    let sandbox = linter::sandbox();
    let mut wrong = Vec::new();
    for row in &rows {
        let (file, label) = (row[0], row[1]);
        // In place, because the files beside a case tell which application reads it.
        let run = Run::of(sandbox.command(LINT).arg(folder.join(file)), "");
        let findings: Vec<Finding> =
            run.json().as_array().unwrap().iter().map(Finding::from).collect();
        run.exits(findings.iter().any(|finding| finding.is_error).into());
        if !meets(label, &findings) {
            let found = Vec::from_iter(findings.iter().map(Finding::summary));
            wrong.push(format!("{file}: expected {label}, found {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{} of {} are wrong:\n{}", wrong.len(), rows.len(), wrong.join("\n"));
}
