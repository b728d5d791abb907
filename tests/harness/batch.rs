//! Runs many texts of one language through a single call of the binary.

use crate::harness::sandbox::Sandbox;

pub struct Batch {
    pub sandbox: Sandbox,
    names: Vec<String>,
}

impl Batch {
    pub fn of<T: AsRef<str>>(extension: &str, texts: impl IntoIterator<Item = T>) -> Self {
        let mut batch = Batch { sandbox: Sandbox::with(&[]), names: Vec::new() };
        for (index, text) in texts.into_iter().enumerate() {
            batch.names.push(format!("{index}.{extension}"));
            batch.sandbox.write(&batch.names[index], text.as_ref());
        }
        batch
    }

    pub fn texts(&self) -> Vec<String> {
        self.names.iter().map(|name| self.sandbox.read(name)).collect()
    }

    /// For each text, the line, rule and message of its findings.
    pub fn findings(&self) -> Vec<Vec<(usize, String, String)>> {
        let run = self.sandbox.run("lint --output-format concise");
        assert!(run.code < 2, "{}{}", run.stdout, run.stderr);
        let mut findings = vec![Vec::new(); self.names.len()];
        for line in run.stdout.lines() {
            let (place, rest) = line.split_once('[').unwrap();
            let (rule, message) = rest.split_once("]: ").unwrap();
            let mut numbers = place.split(['.', ':']).filter_map(|part| part.parse().ok());
            let (index, line): (usize, usize) = (numbers.next().unwrap(), numbers.next().unwrap());
            findings[index].push((line, rule.to_owned(), message.to_owned()));
        }
        findings
    }

    pub fn rules(&self) -> Vec<Vec<String>> {
        let rules = |found: Vec<(_, String, _)>| found.into_iter().map(|it| it.1).collect();
        self.findings().into_iter().map(rules).collect()
    }
}

#[track_caller]
fn compare(cases: &[(&str, &str)], found: impl IntoIterator<Item = String>) {
    let wrong: Vec<_> = cases.iter().zip(found).filter(|((_, want), got)| want != got).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Each case is a text, and the rules that report it, in order and without their prefix.
#[track_caller]
pub fn lints(language: &str, cases: &[(&str, &str)]) {
    let rules = Batch::of(language, cases.iter().map(|case| case.0)).rules();
    compare(cases, rules.iter().map(|rules| rules.join(" ").replace(&format!("{language}-"), "")));
}

/// Each case is a text, and the line and message of each of its syntax errors.
#[track_caller]
pub fn refuses(language: &str, cases: &[(&str, &str)]) {
    let findings = Batch::of(language, cases.iter().map(|case| case.0)).findings();
    assert!(findings.iter().flatten().all(|(_, rule, _)| rule == "syntax-error"), "{findings:#?}");
    let show = |(line, _, message): &(usize, String, String)| format!("{line} {message}");
    compare(cases, findings.iter().map(|it| it.iter().map(show).collect::<Vec<_>>().join("; ")));
}

/// Each case is a text and its layout, which must be stable.
#[track_caller]
pub fn formats(language: &str, settings: &str, cases: &[(&str, &str)]) {
    let batch = Batch::of(language, cases.iter().map(|case| case.0));
    batch.sandbox.write("motly-config.motly", settings);
    batch.sandbox.run("fmt").exits(0);
    compare(cases, batch.texts());
    batch.sandbox.run("fmt --check").exits(0);
}
