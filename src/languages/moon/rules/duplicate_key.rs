use super::{Diagnostic, Document, Entry, Rule, code, rule};
use crate::engine::Capped;
use rustc_hash::FxHashMap;

rule! {
    /// An object has one key twice.
    ///
    /// Moon keeps the last value without a word, so the first one has no effect.
    "moon-duplicate-key": Error, Doubt,
    bad: "limits: {files: 10 files: 20}",
    good: "limits: {files: 10 users: 20}",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let help = "only the last value is kept: rename or remove one of them";
    document.values().flat_map(|value| repeats(&value.entries, help)).capped()
}

pub fn repeats(entries: &[Entry], help: &str) -> Vec<Diagnostic> {
    let mut seen = FxHashMap::default();
    let findings = entries.iter().filter_map(|entry| {
        let name = entry.name?;
        let earlier = seen.insert(name.text(), name.span)?;
        Some(
            Diagnostic::new(name.span, format!("{} is defined twice", code(&name.text())))
                .with_related(earlier, "also defined here")
                .with_help(help),
        )
    });
    findings.capped()
}
