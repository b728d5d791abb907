//! Reads and fetches schemas. Each is read once a run.

mod downloads;
mod fetch;
mod hosts;
mod text;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use downloads::{Downloads, Wish};
use hosts::{admits, host_of};
pub use text::decode_discreetly;
use text::{schema_file, too_large};
use url::Url;

use super::disk::{Lookup, digest};
use super::error::FileError;
use super::graph::{Dependency, State};
use super::shared_files::OnceMap;
use crate::engine::{Claim, SchemaFailure, SchemaLookup};
use crate::languages;
use crate::limits::MAX_SCHEMA_BYTES;

#[derive(PartialEq, Eq, Hash)]
enum Address {
    File(PathBuf),
    /// With the hosts that it may be fetched from, which decide where redirects may lead.
    Remote(Url, Vec<String>),
}

/// What the command line says about fetching.
#[derive(Clone, Copy, Default, Hash)]
pub struct Fetching {
    pub allows_any_host: bool,
    /// Ask the server even for a schema that was fetched a moment ago.
    pub ignores_fresh_copy: bool,
}

#[derive(Default)]
pub struct SchemaStore {
    lookups: OnceMap<Address, SchemaLookup>,
    downloads: Option<Arc<Downloads>>,
}

impl SchemaStore {
    /// From now on no lookup waits for the network: a schema that has not arrived counts as none.
    pub fn fetch_through(&mut self, downloads: Arc<Downloads>) {
        self.downloads = Some(downloads);
    }

    /// One that fetches in the same way, and has read nothing.
    pub(super) fn fresh(&self) -> Self {
        Self { downloads: self.downloads.clone(), ..Self::default() }
    }

    /// `path` is taken from the current folder.
    pub(super) fn local(&self, path: &Path, lookup: Lookup) -> SchemaLookup {
        let disk = lookup.disk;
        let real =
            lookup.find(&disk.current_folder.join(path)).unwrap_or_else(|| disk.absolute(path));
        let schema = self.lookups.get(Address::File(real.clone()), || {
            let language = languages::of_path(&real, Claim::Always);
            let has_known_name = language.is_some_and(|language| !language.profile().is_host);
            schema_file(disk.name_of(&real), read_local(&real, lookup), has_known_name)
        });
        // It may have been read for another file.
        disk.graph.share(lookup.dependent, &Dependency::Content(real));
        if schema.is_err() {
            lookup.note_missing();
        }
        schema
    }

    /// `None` while it is being fetched in the background.
    pub(super) fn remote(
        &self,
        url: Url,
        hosts: &[String],
        fetching: Fetching,
        lookup: Lookup,
    ) -> Option<SchemaLookup> {
        let is_allowed =
            |url: &Url| fetching.allows_any_host || hosts.iter().any(|host| admits(host, url));
        if !is_allowed(&url) {
            return Some(Err(SchemaFailure::NotAllowed { host: host_of(&url) }));
        }
        if let Some(downloads) = &self.downloads {
            return downloads.look_up((url, hosts.to_vec()));
        }
        let schema = self.lookups.get(Address::Remote(url.clone(), hosts.to_vec()), || {
            let warn = |warning| lookup.disk.warn(warning);
            fetch::fetch(&url, &is_allowed, fetching.ignores_fresh_copy, warn)
        });
        let found = schema.as_ref().map(|file| file.digest).map_err(ToString::to_string);
        let state = State { stamp: None, digest: Some(digest(found)) };
        lookup.note(Dependency::Download(url.into(), hosts.to_vec()), state);
        Some(schema)
    }
}

fn read_local(real: &Path, lookup: Lookup) -> Result<Vec<u8>, String> {
    match lookup.content(real) {
        Ok(bytes) if bytes.len() as u64 <= MAX_SCHEMA_BYTES => Ok(bytes),
        Ok(_) | Err(FileError::Limit(_)) => Err(too_large()),
        Err(error) => Err(error.to_string()),
    }
}
