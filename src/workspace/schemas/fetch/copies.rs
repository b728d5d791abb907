//! The last good copy of each remote schema, in the cache. A checksum comes before its text.

use std::path::PathBuf;
use std::time::Duration;

use url::Url;
use xxhash_rust::xxh3::xxh3_128;

use crate::workspace::cache_folder::{cache_folder, store};
use crate::workspace::read::read_file;

fn path_of(url: &Url) -> Option<PathBuf> {
    let name = format!("{:032x}", xxh3_128(url.as_str().as_bytes()));
    Some(cache_folder()?.join("schemas").join(name))
}

pub fn save(url: &Url, body: &[u8]) {
    if let Some(path) = path_of(url) {
        store(&path, &[&xxh3_128(body).to_le_bytes()[..], body].concat());
    }
}

/// The copy, if it is intact, and its age, unless the clock has been set back since.
pub fn load(url: &Url) -> Option<(Vec<u8>, Option<Duration>)> {
    let path = path_of(url)?;
    let age = path.metadata().ok()?.modified().ok().and_then(|time| time.elapsed().ok());
    let stored = read_file(&path).ok()?;
    let (sum, body) = stored.split_first_chunk::<16>()?;
    (*sum == xxh3_128(body).to_le_bytes()).then(|| (body.to_vec(), age))
}
