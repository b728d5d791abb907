//! Remembers which texts were clean, so that a second run can skip them.
//!
//! A verdict's key is the text, the command, the language and the settings. With it are stored its
//! dependencies in the graph, and a digest of them: they are looked at again on a hit.
//! Any trouble with the cache only costs time.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use url::Url;
use xxhash_rust::xxh3::xxh3_128;

use super::cache_folder::{cache_folder, store};
use super::disk::{Disk, digest};
use super::graph::{Dependency, stamp};
use super::read::read_file;
use super::surroundings::Surroundings;
use crate::engine::Claim;
use crate::languages;

/// The oldest go first. This many still load in a few milliseconds.
const MAX_VERDICTS: usize = 50_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(u128);

/// What a verdict rested on. Many verdicts share one.
#[derive(Default, PartialEq, Eq, Hash)]
struct Grounds {
    dependencies: Vec<Arc<Dependency>>,
    digest: u128,
}

type Known = IndexMap<Key, Arc<Grounds>, FxBuildHasher>;

/// The default is a cache that is off.
#[derive(Default)]
pub struct Verdicts {
    file: Option<PathBuf>,
    build: u128,
    known: Known,
    added: Mutex<Vec<(Key, Arc<Grounds>)>>,
}

impl Verdicts {
    /// The verdicts of one command in the current folder.
    pub fn open(command: &str, disk: &Disk) -> Option<Self> {
        let program = std::env::current_exe().ok()?;
        let version = (env!("CARGO_PKG_VERSION"), stamp(&program)?, &program);
        let build = digest((version, command, std::env::home_dir()));
        let name = format!("{:032x}", digest((command, &disk.current_folder)));
        let file = cache_folder()?.join("verdicts").join(name);
        let known = read_file(&file).ok().and_then(|bytes| decode(&bytes, build));
        let known = known.unwrap_or_default();
        Some(Self { file: Some(file), build, known, added: Mutex::default() })
    }

    /// `None` if the cache is off.
    pub fn key(&self, texts_and_settings: impl Hash) -> Option<Key> {
        self.file.as_ref()?;
        Some(Key(digest(texts_and_settings)))
    }

    /// `around` is for a verdict that may have used other files.
    pub fn is_clean(&self, key: Option<Key>, around: Option<&Surroundings>) -> bool {
        let Some(grounds) = key.and_then(|key| self.known.get(&key)) else { return false };
        let Some(around) = around else { return true };
        for dependency in &grounds.dependencies {
            look_again(around, dependency);
        }
        digest_of(&grounds.dependencies, around) == Some(grounds.digest)
    }

    pub fn add_clean(&self, key: Option<Key>, around: Option<&Surroundings>) {
        let Some(key) = key else { return };
        let mut grounds = Grounds::default();
        if let Some(around) = around {
            let lookup = around.lookup();
            let dependencies = lookup.disk.graph.dependencies_of(lookup.dependent);
            let Some(digest) = digest_of(&dependencies, around) else { return };
            grounds = Grounds { dependencies, digest };
        }
        self.added.lock().unwrap_or_else(PoisonError::into_inner).push((key, Arc::new(grounds)));
    }

    pub fn save(mut self) {
        let added = self.added.into_inner().unwrap_or_else(PoisonError::into_inner);
        let Some(file) = self.file else { return };
        if added.is_empty() {
            return;
        }
        self.known.extend(added);
        self.known.drain(..self.known.len().saturating_sub(MAX_VERDICTS));
        store(&file, &encode(&self.known, self.build));
    }
}

/// Puts the dependency in this run's graph, as the check itself would have.
fn look_again(around: &Surroundings, dependency: &Dependency) {
    let lookup = around.lookup();
    if lookup.disk.graph.share(lookup.dependent, dependency) {
        return;
    }
    match dependency {
        Dependency::Entry(path) => drop(lookup.find(path)),
        Dependency::Content(real) if is_imported(real) => {
            around.workspace.shared_files.content(real, lookup);
        }
        Dependency::Content(real) => drop(lookup.content(real)),
        Dependency::Listing(folder) => lookup.note_listing(folder),
        Dependency::Download(url, hosts) => {
            if let Ok(url) = Url::parse(url) {
                around.remote_schema(url, hosts);
            }
        }
        Dependency::Missing => lookup.note_missing(),
    }
}

fn is_imported(path: &Path) -> bool {
    languages::of_path(path, Claim::Always).is_some_and(|it| it.profile().is_imported)
}

fn digest_of(dependencies: &[Arc<Dependency>], around: &Surroundings) -> Option<u128> {
    let graph = &around.workspace.disk.graph;
    let digests: Option<Vec<u128>> = dependencies.iter().map(|it| graph.digest_of(it)).collect();
    Some(digest(digests?))
}

/// The build; the count of keys, and each with the index of its grounds; the grounds; a checksum.
fn encode(known: &Known, build: u128) -> Vec<u8> {
    let mut all_grounds: IndexSet<&Grounds, FxBuildHasher> = IndexSet::default();
    let mut bytes = [build.to_le_bytes(), (known.len() as u128).to_le_bytes()].concat();
    for (Key(key), grounds) in known {
        let (index, _) = all_grounds.insert_full(grounds);
        bytes.extend(key.to_le_bytes());
        bytes.extend((index as u32).to_le_bytes());
    }
    for grounds in all_grounds {
        // A path that is not UTF-8 makes an empty line, and its verdicts are then forgotten.
        let words: Option<Vec<_>> = grounds.dependencies.iter().map(|it| words_of(it)).collect();
        let line = words.and_then(|it| serde_json::to_vec(&(grounds.digest.to_string(), it)).ok());
        bytes.extend(line.unwrap_or_default());
        bytes.push(b'\n');
    }
    bytes.extend(xxh3_128(&bytes).to_le_bytes());
    bytes
}

/// `None` if the bytes are damaged, or from another build.
fn decode(bytes: &[u8], build: u128) -> Option<Known> {
    const KEY_BYTES: usize = size_of::<u128>() + size_of::<u32>();
    let (body, checksum) = bytes.split_last_chunk()?;
    if *checksum != xxh3_128(body).to_le_bytes() {
        return None;
    }
    let (count, rest) = body.strip_prefix(&build.to_le_bytes())?.split_first_chunk()?;
    let (keys, lines) = rest.split_at_checked(u128::from_le_bytes(*count) as usize * KEY_BYTES)?;
    let all_grounds = Vec::from_iter(lines.split(|&byte| byte == b'\n').map(grounds_in));
    let mut known = Known::default();
    for entry in keys.chunks_exact(KEY_BYTES) {
        let (key, index) = entry.split_first_chunk()?;
        if let Some(grounds) =
            all_grounds.get(u32::from_le_bytes(index.try_into().ok()?) as usize)?
        {
            known.insert(Key(u128::from_le_bytes(*key)), Arc::clone(grounds));
        }
    }
    Some(known)
}

fn grounds_in(line: &[u8]) -> Option<Arc<Grounds>> {
    let (digest, words): (String, Vec<Vec<String>>) = serde_json::from_slice(line).ok()?;
    let dependencies =
        words.iter().map(|it| dependency_of(it).map(Arc::new)).collect::<Option<_>>()?;
    Some(Arc::new(Grounds { dependencies, digest: digest.parse().ok()? }))
}

fn words_of(dependency: &Dependency) -> Option<Vec<&str>> {
    Some(match dependency {
        Dependency::Entry(path) => vec!["entry", path.to_str()?],
        Dependency::Content(path) => vec!["content", path.to_str()?],
        Dependency::Listing(path) => vec!["listing", path.to_str()?],
        Dependency::Download(url, hosts) => {
            ["download", url].into_iter().chain(hosts.iter().map(String::as_str)).collect()
        }
        Dependency::Missing => vec!["missing"],
    })
}

fn dependency_of(words: &[String]) -> Option<Dependency> {
    Some(match (words.first()?.as_str(), &words[1..]) {
        ("entry", [path]) => Dependency::Entry(path.into()),
        ("content", [path]) => Dependency::Content(path.into()),
        ("listing", [path]) => Dependency::Listing(path.into()),
        ("download", [url, hosts @ ..]) => Dependency::Download(url.clone(), hosts.to_vec()),
        ("missing", []) => Dependency::Missing,
        _ => return None,
    })
}
