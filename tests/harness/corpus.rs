//! Finds the public corpus, for the checks that need it.

use std::path::{Path, PathBuf};

pub fn shared(path: &str) -> PathBuf {
    let default = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    let path = std::env::var_os("MOTLY_CORPUS").map_or(default, PathBuf::from).join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}
