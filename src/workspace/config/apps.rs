//! The applications that read a project's Malloy files, as its manifests show them.

use std::path::Path;

use serde_json::Value;

use super::manifest;
use crate::options::Apps;
use crate::workspace::disk::Lookup;

const PYTHON_MANIFESTS: [&str; 6] = [
    "pyproject.toml",
    "requirements.txt",
    "requirements.in",
    "requirements-dev.txt",
    "requirements_dev.txt",
    "dev-requirements.txt",
];

/// Adds those of one folder.
pub fn within(folder: &Path, outer: Apps, lookup: Lookup) -> Apps {
    let text_of = |name: &&str| {
        manifest::text_of(&folder.join(name), lookup, "it does not set `malloy.apps`")
    };
    let mut texts = PYTHON_MANIFESTS.iter().filter_map(text_of);
    let json_of = |name: &str| serde_json::from_str::<Value>(&text_of(&name)?).ok();
    Apps {
        malloyyo: outer.malloyyo
            || lookup.find(&folder.join("malloyyo.json")).is_some()
            || json_of("malloy-config.json").is_some_and(|it| it.get("malloyyo").is_some())
            || json_of(".mcp.json").is_some_and(|it| runs_malloyyo(&it)),
        publisher: outer.publisher || lookup.find(&folder.join("publisher.json")).is_some(),
        dagster: outer.dagster || texts.any(|text| names_dagster(&text)),
    }
}

/// Whether one of the servers in an `.mcp.json` is Malloyyo, perhaps by way of `npx`.
fn runs_malloyyo(manifest: &Value) -> bool {
    let servers = manifest["mcpServers"].as_object().into_iter().flat_map(|it| it.values());
    let words =
        servers.flat_map(|it| it["args"].as_array().into_iter().flatten().chain([&it["command"]]));
    words.filter_map(Value::as_str).any(|word| {
        word == "malloyyo"
            || word.ends_with("/bin/malloyyo")
            || word.starts_with("@malloydata/malloyyo")
    })
}

/// Python's tools take any case, and `_` or `.` for `-`.
fn names_dagster(manifest: &str) -> bool {
    let code = manifest.lines().filter_map(|line| line.split('#').next());
    let is_separator = |c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c);
    code.flat_map(|line| line.split(is_separator))
        .any(|word| word.replace(['_', '.'], "-").eq_ignore_ascii_case("dagster-malloy"))
}
