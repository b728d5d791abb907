//! The applications that read a project's Malloy files, as its manifests show them.

use std::path::Path;

use crate::options::Apps;
use crate::workspace::Location;

pub const PYTHON_MANIFESTS: [&str; 6] = [
    "pyproject.toml",
    "requirements.txt",
    "requirements.in",
    "requirements-dev.txt",
    "requirements_dev.txt",
    "dev-requirements.txt",
];

/// Adds those of one folder. `exists` is asked about each file that could matter.
pub fn within(folder: &Path, outer: Apps, exists: impl Fn(&Path) -> bool) -> Apps {
    let manifests = PYTHON_MANIFESTS.iter().map(|name| folder.join(name));
    let mut texts = manifests.filter(|it| exists(it)).filter_map(|it| text_of(&Location::File(it)));
    Apps {
        publisher: outer.publisher || exists(&folder.join("publisher.json")),
        dagster: outer.dagster || texts.any(|text| names_dagster(&text)),
    }
}

/// A package's name is ASCII, so it can be found in a legacy code page too.
fn text_of(manifest: &Location) -> Option<String> {
    let lossy = || Some(String::from_utf8_lossy(&manifest.read_bytes().ok()?).into_owned());
    manifest.read().map(|input| input.text().to_owned()).ok().or_else(lossy)
}

/// Python's tools take any case, and `_` or `.` for `-`.
fn names_dagster(manifest: &str) -> bool {
    let code = manifest.lines().filter_map(|line| line.split('#').next());
    let is_separator = |c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c);
    code.flat_map(|line| line.split(is_separator))
        .any(|word| word.replace(['_', '.'], "-").eq_ignore_ascii_case("dagster-malloy"))
}
