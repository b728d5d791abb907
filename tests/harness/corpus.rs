//! Finds the public corpus, for the checks that need it.

use std::path::{Path, PathBuf};

use serde_json::Value;

/// `path` in `../shared/corpus`, or in the folder that `MOTLY_CORPUS` names.
/// The folders `spec` and `cases` lie beside that one.
pub fn corpus(path: &str) -> PathBuf {
    let default = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    let path = std::env::var_os("MOTLY_CORPUS").map_or(default, PathBuf::from).join(path);
    path.canonicalize().unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn specification(language: &str) -> String {
    std::fs::read_to_string(corpus(&format!("../spec/{language}.md"))).unwrap()
}

/// The text of a fixture, which may come in several sources.
pub fn text_of(input: &Value) -> String {
    match input.as_array() {
        Some(sources) => sources.iter().map(text_of).collect::<Vec<_>>().join("\n"),
        None => input.as_str().unwrap().to_owned(),
    }
}
