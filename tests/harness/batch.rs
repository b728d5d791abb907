//! Runs many texts of one language through a single call of the binary.

use std::collections::HashMap;

use serde_json::Value;

use super::sandbox::{Run, Sandbox};

pub struct Batch {
    pub sandbox: Sandbox,
    pub names: Vec<String>,
}

#[derive(Debug)]
pub struct Finding {
    pub rule: String,
    pub line: u64,
    pub message: String,
    pub fix: Option<Fix>,
}

#[derive(Debug)]
pub struct Fix {
    pub title: String,
    pub is_safe: bool,
}

pub fn extension_of(language: &str) -> &str {
    if language == "markdown" { "md" } else { language }
}

impl Batch {
    pub fn of<T: AsRef<str>>(language: &str, texts: impl IntoIterator<Item = T>) -> Self {
        Batch::within(Sandbox::with(&[]), language, texts)
    }

    pub fn within<T: AsRef<str>>(
        sandbox: Sandbox,
        language: &str,
        texts: impl IntoIterator<Item = T>,
    ) -> Self {
        let mut names = Vec::new();
        for (index, text) in texts.into_iter().enumerate() {
            let name = format!("{index}.{}", extension_of(language));
            sandbox.write(&name, text.as_ref());
            names.push(name);
        }
        Batch { sandbox, names }
    }

    pub fn configured(self, settings: &str) -> Self {
        self.sandbox.write("motly-config.motly", settings);
        self
    }

    /// Names each file, because a walk would miss Moon and Markdown, and take in companions.
    pub fn run(&self, arguments: &str) -> Run {
        Run::of(self.sandbox.command(arguments).args(&self.names), "")
    }

    pub fn texts(&self) -> Vec<String> {
        self.names.iter().map(|name| self.sandbox.read(name)).collect()
    }

    /// For each text, its part of the JSON report that `run` printed.
    #[track_caller]
    pub fn share_out(&self, run: &Run) -> Vec<Vec<Value>> {
        let mut shares = vec![Vec::new(); self.names.len()];
        let indexes: HashMap<&str, usize> =
            self.names.iter().map(String::as_str).zip(0..).collect();
        let Value::Array(findings) = run.json() else { panic!("not a report: {}", run.stdout) };
        for finding in findings {
            let index = indexes.get(finding["path"].as_str().unwrap());
            shares[*index.unwrap_or_else(|| panic!("in another file: {finding}"))].push(finding);
        }
        shares
    }

    /// For each text, what `lint` finds with `flags`. An internal error fails the test.
    #[track_caller]
    pub fn findings(&self, flags: &str) -> Vec<Vec<Finding>> {
        let run = self.run(&format!("lint --output-format json {flags}"));
        let shares = self.share_out(&run);
        let has_error = shares.iter().flatten().any(|finding| finding["severity"] == "error");
        run.exits(has_error.into());
        shares.iter().map(|share| share.iter().map(Finding::from).collect()).collect()
    }

    #[track_caller]
    pub fn rules(&self, flags: &str) -> Vec<Vec<String>> {
        let rules = |found: Vec<Finding>| found.into_iter().map(|finding| finding.rule).collect();
        self.findings(flags).into_iter().map(rules).collect()
    }
}

impl From<&Value> for Finding {
    fn from(finding: &Value) -> Self {
        let text = |field: &Value| field.as_str().unwrap().to_owned();
        let fix = &finding["fix"];
        Finding {
            rule: text(&finding["rule"]),
            line: finding["start"]["line"].as_u64().unwrap(),
            message: text(&finding["message"]),
            fix: fix.is_object().then(|| Fix {
                title: text(&fix["message"]),
                is_safe: fix["applicability"] == "safe",
            }),
        }
    }
}
