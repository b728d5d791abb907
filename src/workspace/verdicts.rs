//! Remembers which texts were clean, so that a second run can skip them.
//!
//! A verdict's key is the text, the command, the language and the settings. With it are stored the
//! schemas that the run asked for and a digest of what it got: they are asked for again on a hit.
//! Any trouble with the cache only costs time.

use std::cell::RefCell;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use xxhash_rust::xxh3::{Xxh3Default, xxh3_128};

use super::cache_folder::{cache_folder, store};
use super::consulted::stamp;
use crate::engine::{Anchor, Located, Resolver, SchemaLookup, SchemaRequest};

/// The oldest go first. This many still load in a few milliseconds.
const MAX_VERDICTS: usize = 50_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(u128);

/// The requests, each a letter and its text, ended by NUL; and the digest of their answers.
#[derive(Clone, Default, PartialEq)]
pub struct Dependencies {
    requests: String,
    answers: u128,
}

#[derive(Default)]
pub struct Verdicts {
    /// `None` if the cache is off.
    file: Option<PathBuf>,
    build: u128,
    known: IndexMap<Key, Dependencies, FxBuildHasher>,
    added: Mutex<Vec<(Key, Dependencies)>>,
}

fn digest(value: impl Hash) -> u128 {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.digest128()
}

impl Verdicts {
    /// The verdicts of one command in one folder.
    pub fn open(command: &str, folder: &Path) -> Option<Self> {
        let program = std::env::current_exe().ok()?;
        let build = digest((env!("CARGO_PKG_VERSION"), stamp(&program)?, &program, command));
        let file =
            cache_folder()?.join("verdicts").join(format!("{:032x}", digest((command, folder))));
        let known = super::input::read_file(&file)
            .ok()
            .and_then(|bytes| decode(&bytes, build))
            .unwrap_or_default();
        Some(Self { file: Some(file), build, known, added: Mutex::default() })
    }

    pub fn is_on(&self) -> bool {
        self.file.is_some()
    }

    pub fn key(&self, text: &str, language: &str, settings: impl Hash) -> Option<Key> {
        self.file.as_ref().map(|_| Key(digest((xxh3_128(text.as_bytes()), language, settings))))
    }

    pub fn is_clean(&self, key: Option<Key>, resolver: &dyn Resolver) -> bool {
        key.and_then(|key| self.known.get(&key)).is_some_and(|known| {
            let replay = Recorder::around(resolver);
            for request in known.requests.split_terminator('\0') {
                replay.schema(match request.split_at_checked(1) {
                    Some(("u", url)) => SchemaRequest::Url(url),
                    Some(("c", code)) => SchemaRequest::Code(code),
                    Some(("i", _)) => SchemaRequest::Imposed,
                    _ => SchemaRequest::ByPath,
                });
            }
            replay.dependencies().as_ref() == Some(known)
        })
    }

    pub fn add(&self, key: Option<Key>, dependencies: Option<Dependencies>) {
        self.added.lock().unwrap_or_else(PoisonError::into_inner).extend(key.zip(dependencies));
    }

    pub fn save(mut self) {
        let added = self.added.into_inner().unwrap_or_else(PoisonError::into_inner);
        let Some(file) = self.file.filter(|_| !added.is_empty()) else { return };
        self.known.extend(added);
        let mut bytes = self.build.to_le_bytes().to_vec();
        for (Key(key), Dependencies { requests, answers }) in
            self.known.iter().skip(self.known.len().saturating_sub(MAX_VERDICTS))
        {
            bytes.extend(
                [
                    &key.to_le_bytes()[..],
                    &answers.to_le_bytes(),
                    &(requests.len() as u32).to_le_bytes(),
                    requests.as_bytes(),
                ]
                .into_iter()
                .flatten(),
            );
        }
        bytes.extend(xxh3_128(&bytes).to_le_bytes());
        store(&file, &bytes);
    }
}

/// `None` if the bytes are damaged, or from another build.
fn decode(bytes: &[u8], build: u128) -> Option<IndexMap<Key, Dependencies, FxBuildHasher>> {
    let (body, _) = bytes
        .split_last_chunk::<16>()
        .filter(|(body, sum)| **sum == xxh3_128(body).to_le_bytes())?;
    let mut rest = body.strip_prefix(&build.to_le_bytes())?;
    let mut known = IndexMap::default();
    while let Some((key, after)) = rest.split_first_chunk::<16>() {
        let (answers, after) = after.split_first_chunk::<16>()?;
        let (length, after) = after.split_first_chunk::<4>()?;
        let (requests, after) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        let dependencies = Dependencies {
            requests: String::from_utf8(requests.to_vec()).ok()?,
            answers: u128::from_le_bytes(*answers),
        };
        known.insert(Key(u128::from_le_bytes(*key)), dependencies);
        rest = after;
    }
    Some(known)
}

/// Passes requests on, and notes what a verdict would depend on.
pub struct Recorder<'r> {
    inner: &'r dyn Resolver,
    /// `None` once the run has used something that cannot be asked for again.
    noted: RefCell<Option<Dependencies>>,
}

impl<'r> Recorder<'r> {
    pub fn around(inner: &'r dyn Resolver) -> Self {
        Self { inner, noted: RefCell::new(Some(Dependencies::default())) }
    }

    pub fn dependencies(self) -> Option<Dependencies> {
        self.noted.into_inner()
    }
}

impl Resolver for Recorder<'_> {
    fn schema(&self, request: SchemaRequest) -> Option<SchemaLookup> {
        let answer = self.inner.schema(request);
        let (letter, text) = match request {
            SchemaRequest::Imposed => ("i", ""),
            SchemaRequest::Url(url) => ("u", url),
            SchemaRequest::Code(code) => ("c", code),
            SchemaRequest::ByPath => ("p", ""),
        };
        let mut noted = self.noted.borrow_mut();
        noted.take_if(|_| text.contains('\0'));
        if let Some(noted) = noted.as_mut() {
            noted.requests.extend([letter, text, "\0"]);
            let content = answer
                .as_ref()
                .map(|answer| answer.as_ref().map(|file| file.digest).map_err(ToString::to_string));
            noted.answers = digest((noted.answers, content));
        }
        answer
    }

    fn has_configuration(&self) -> bool {
        self.inner.has_configuration()
    }

    fn locate(&self, anchor: Anchor, path: &str) -> Option<Result<Located, String>> {
        self.noted.take();
        self.inner.locate(anchor, path)
    }

    fn read(&self, file: &Located) -> Result<String, String> {
        self.noted.take();
        self.inner.read(file)
    }
}
