//! GitLab's Code Quality report.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use xxhash_rust::xxh3::xxh3_128;

use super::Finding;

pub fn render<'r>(findings: impl Iterator<Item = Finding<'r>>) -> String {
    let mut occurrences: FxHashMap<String, usize> = FxHashMap::default();
    let issues = findings.map(|finding| {
        let (diagnostic, region) = (finding.diagnostic, finding.region());
        // No line number, so that a finding keeps its identity when lines above it change.
        let identity = format!("{}\0{}\0{}", region.path, diagnostic.rule, without_folders(&diagnostic.message));
        let occurrence = occurrences.entry(identity.clone()).and_modify(|count| *count += 1).or_default();
        json!({
            "description": finding.summary(),
            "check_name": diagnostic.rule,
            "fingerprint": format!("{:032x}", xxh3_128(format!("{identity}\0{occurrence}").as_bytes())),
            "severity": if diagnostic.is_error() { "major" } else { "minor" },
            "location": { "path": region.path, "lines": { "begin": region.start.line, "end": region.end.line } },
        })
    });
    super::json_text(&issues.collect::<Vec<Value>>())
}

/// A message may name a schema by its path from the current folder, which differs between runs.
fn without_folders(message: &str) -> String {
    message.split_inclusive(['`', ' ']).filter_map(|word| word.rsplit('/').next()).collect()
}
