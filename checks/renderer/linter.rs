//! Runs `motly lint`: this build, or the one at `MOTLY_BINARY`.

use serde_json::Value;

use crate::harness::property::BATCH_SIZE;
use crate::harness::sandbox::Sandbox;
use crate::project::{Line, Project};

pub const LINT: &str = "lint --no-cache --output-format json";

pub struct Finding {
    pub rule: String,
    pub is_error: bool,
    /// Where it starts.
    pub line: Line,
    /// The lines of other files that it shows.
    pub lines_elsewhere: Vec<Line>,
    pub message: String,
}

pub fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    match std::env::var_os("MOTLY_BINARY") {
        Some(path) => sandbox.running(&std::fs::canonicalize(path).expect("MOTLY_BINARY")),
        None => sandbox,
    }
}

/// Writes each project in a folder that is named after its index.
pub fn holding(projects: &[&Project]) -> Sandbox {
    let sandbox = sandbox();
    for (index, project) in projects.iter().enumerate() {
        project
            .files
            .iter()
            .for_each(|(name, text)| sandbox.write(format!("{index}/{name}"), text));
    }
    sandbox
}

/// Those of all the files of each project.
pub fn findings(projects: &[&Project]) -> Vec<Vec<Finding>> {
    let mut findings = Vec::new();
    for projects in projects.chunks(BATCH_SIZE) {
        let run = holding(projects).run(LINT);
        assert!(!run.stderr.contains("internal error"), "{}", run.stderr);
        let mut shares = Vec::from_iter(projects.iter().map(|_| Vec::new()));
        for finding in run.json().as_array().unwrap() {
            let (index, _) = finding["path"].as_str().unwrap().split_once('/').unwrap();
            shares[index.parse::<usize>().unwrap()].push(Finding::from(finding));
        }
        run.exits(shares.iter().flatten().any(|finding: &Finding| finding.is_error).into());
        findings.extend(shares);
    }
    findings
}

impl Finding {
    /// A finding that another file causes stands there, and shows the annotation.
    pub fn is_at(&self, line: &Line) -> bool {
        self.line == *line || self.lines_elsewhere.contains(line)
    }

    pub fn summary(&self) -> String {
        let Finding { rule, line: (file, line), message, .. } = self;
        format!(
            "{file}:{line}: {} {rule}: {message}",
            if self.is_error { "error" } else { "warning" }
        )
    }
}

impl From<&Value> for Finding {
    fn from(finding: &Value) -> Self {
        let text = |field: &str| finding[field].as_str().unwrap().to_owned();
        let line_of = |place: &Value| {
            let (_, file) = place["path"].as_str().unwrap().split_once('/').unwrap();
            (file.to_owned(), place["start"]["line"].as_u64().unwrap())
        };
        let related = finding["related"].as_array().unwrap().iter();
        Finding {
            rule: text("rule"),
            is_error: text("severity") == "error",
            line: line_of(finding),
            lines_elsewhere: related
                .filter(|it| it["path"] != finding["path"])
                .map(line_of)
                .collect(),
            message: text("message"),
        }
    }
}
