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
    let mut texts =
        manifests.filter(|it| exists(it)).filter_map(|it| Location::File(it).read().ok());
    Apps {
        publisher: outer.publisher || exists(&folder.join("publisher.json")),
        dagster: outer.dagster || texts.any(|input| names_dagster(input.text())),
    }
}

/// Python's tools take any case, and `_` or `.` for `-`.
fn names_dagster(manifest: &str) -> bool {
    let code = manifest.lines().filter_map(|line| line.split('#').next());
    let is_separator = |c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c);
    code.flat_map(|line| line.split(is_separator))
        .any(|word| word.replace(['_', '.'], "-").eq_ignore_ascii_case("dagster-malloy"))
}
