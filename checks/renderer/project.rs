//! A few Malloy files, and the lines in them.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::harness::corpus::corpus;

#[derive(Clone, Default)]
pub struct Project {
    /// By path.
    pub files: BTreeMap<String, String>,
    /// The file that is compiled.
    pub entry: String,
}

/// A path, and a line that starts at 1.
pub type Line = (String, u64);

impl Project {
    /// As the scripts in `checks/node` take it.
    pub fn question(&self) -> Value {
        json!({ "files": self.files, "entry": self.entry })
    }

    pub fn text(&self) -> &str {
        &self.files[&self.entry]
    }

    /// One for each Malloy file of the public projects, with the other files of its folder or package.
    pub fn public() -> Vec<Project> {
        let top = corpus("projects");
        let mut all = BTreeMap::new();
        for entry in ignore::Walk::new(&top).map(Result::unwrap).filter(|it| it.path().is_file()) {
            let name = entry.path().strip_prefix(&top).unwrap().to_str().unwrap().to_owned();
            all.insert(name, std::fs::read_to_string(entry.path()).unwrap());
        }
        let project = |entry: &String| {
            let folder = entry.rsplit_once('/').unwrap().0.trim_end_matches("/dashboards");
            let near = all.iter().filter(|(name, _)| name.starts_with(&format!("{folder}/")));
            let files = near.map(|(name, text)| (name.clone(), text.clone())).collect();
            Project { files, entry: entry.clone() }
        };
        all.keys().filter(|name| name.contains(".malloy")).map(project).collect()
    }
}
