//! Texts of every language, on which two builds can be compared.

use std::path::Path;

use serde_json::Value;

use super::corpus::{corpus, text_of};
use super::generate;
use super::property::seeds;

pub struct Document {
    pub language: &'static str,
    pub origin: String,
    pub text: String,
}

pub fn generated_documents(per_generator: u64) -> impl Iterator<Item = Document> {
    generate::ALL.into_iter().flat_map(move |(language, sort, generate)| {
        seeds(per_generator).map(move |seed| Document {
            language,
            origin: format!("{sort}-{seed}"),
            text: generate(seed),
        })
    })
}

/// The corpus, and the `cases` beside it.
pub fn shared_documents() -> impl Iterator<Item = Document> {
    let mut walk = ignore::WalkBuilder::new(corpus(""));
    walk.add(corpus("../cases")).standard_filters(false).sort_by_file_name(Ord::cmp);
    walk.build().flat_map(|entry| documents_in(entry.unwrap().path()))
}

fn documents_in(path: &Path) -> Vec<Document> {
    let read = || std::fs::read_to_string(path).unwrap();
    let (language, texts) = match path.extension().and_then(|extension| extension.to_str()) {
        Some("motly") => ("motly", vec![read()]),
        Some("malloy" | "malloynb") => ("malloy", vec![read()]),
        Some("md") => ("markdown", vec![read()]),
        Some("lacl") => ("lacl", vec![read()]),
        Some("moon") => ("moon", vec![read()]),
        Some("motion") => ("motion", vec![read()]),
        Some("meld" | "mld") => ("meld", vec![read()]),
        Some("json") if path.starts_with(corpus("motly/fixtures")) => ("motly", fixtures(&read())),
        _ => return Vec::new(),
    };
    let origin = path.display().to_string();
    texts.into_iter().map(|text| Document { language, origin: origin.clone(), text }).collect()
}

fn fixtures(json: &str) -> Vec<String> {
    let fixtures: Vec<Value> = serde_json::from_str(json).unwrap();
    let sources = fixtures.iter().flat_map(|fixture| [&fixture["input"], &fixture["schema"]]);
    sources.filter(|source| !source.is_null()).map(text_of).collect()
}
