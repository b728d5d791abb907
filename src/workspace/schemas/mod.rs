//! Finds and reads the schemas that languages ask for. Each is read once a run.

mod downloads;
mod fetch;
mod linked;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub use downloads::Downloads;
use rustc_hash::FxHashMap;
use url::Url;

use super::config::{self, Config};
use super::{FileError, Workspace, decode, input, paths};
use crate::engine::{Anchor, Located};
use crate::engine::{Claim, Resolver, SchemaFailure, SchemaFile, SchemaLookup, SchemaRequest};
use crate::languages;
use crate::languages::motly::schema::{CONFIG_SCHEMA, built_in};
use crate::text::Source;

const MAX_SCHEMA_BYTES: u64 = 4 << 20;

fn too_large() -> String {
    format!("it is larger than the limit of {} MiB for a schema", MAX_SCHEMA_BYTES >> 20)
}

/// The host, with its port if that is not the usual one.
fn host_of(url: &Url) -> String {
    let host = url.host_str().unwrap_or_default();
    url.port().map_or_else(|| host.to_owned(), |port| format!("{host}:{port}"))
}

#[derive(PartialEq, Eq, Hash)]
enum Address {
    File(PathBuf),
    /// With the hosts that it may be fetched from, which decide where redirects may lead.
    Remote(Url, Vec<String>),
}

#[derive(Default)]
pub struct SchemaStore {
    lookups: Mutex<FxHashMap<Address, Arc<OnceLock<SchemaLookup>>>>,
    downloads: Option<Arc<Downloads>>,
}

impl SchemaStore {
    fn get(&self, address: Address, read: impl FnOnce() -> SchemaLookup) -> SchemaLookup {
        let entry = Arc::clone(
            self.lookups.lock().unwrap_or_else(PoisonError::into_inner).entry(address).or_default(),
        );
        entry.get_or_init(read).clone()
    }
}

/// The decoder's message would quote a byte of a file that may be anybody's.
fn decode_discreetly(bytes: Vec<u8>) -> Result<String, String> {
    decode::decode(bytes).map(|(text, _)| text).map_err(|_| "it is not UTF-8 text".to_owned())
}

fn schema_file(name: String, bytes: Result<Vec<u8>, String>, has_known_name: bool) -> SchemaLookup {
    match bytes.and_then(decode_discreetly) {
        Ok(text) => Ok(Arc::new(SchemaFile::new(Source::new(name, text), has_known_name))),
        Err(cause) => Err(SchemaFailure::Unreadable { name, cause }),
    }
}

fn read_schema(path: &Path) -> Result<Vec<u8>, String> {
    match path.metadata() {
        Ok(metadata) if metadata.len() > MAX_SCHEMA_BYTES => Err(too_large()),
        _ => read_named_file(path),
    }
}

/// Reads a file that another file names, and that may therefore be anything.
fn read_named_file(path: &Path) -> Result<Vec<u8>, String> {
    match path.metadata() {
        // The kernel's own files look empty, and reading some of them never ends.
        Ok(metadata) if metadata.is_file() && metadata.len() == 0 => Ok(Vec::new()),
        _ => input::read_file(path).map_err(|error: FileError| error.to_string()),
    }
}

impl Workspace {
    /// `path` is taken from the current folder.
    pub fn local_schema(&self, path: &Path) -> SchemaLookup {
        let real = paths::canonical(&self.current_folder.join(path));
        let path = real.unwrap_or_else(|_| self.absolute(path));
        self.schemas.get(Address::File(path.clone()), || {
            self.consulted.note(&path);
            schema_file(
                self.name_of(&path),
                self.consulted
                    .unsaved(&path)
                    .map_or_else(|| read_schema(&path), |text| Ok(text.into())),
                languages::of_path(&path, Claim::Always)
                    .is_some_and(|language| !language.profile().is_host),
            )
        })
    }

    /// From now on no lookup waits for the network: a schema that has not arrived counts as none.
    pub fn fetch_through(&mut self, downloads: Arc<Downloads>) {
        self.schemas.downloads = Some(downloads);
    }

    /// The codes that the file's configuration maps, each with its schema's name.
    pub fn schema_codes(&self, file: &Path) -> Vec<(String, String)> {
        let config = self.config_for(&self.real_path(file));
        let mapped = config.iter().flat_map(|config| &config.schemas.by_name);
        let codes = mapped.filter(|(name, _)| !name.contains([':', '/']));
        codes.map(|(code, schema)| (code.clone(), self.name_of(schema))).collect()
    }

    /// The schema in a file, or else the built-in one of that name.
    pub fn named_schema(&self, name: &Path) -> SchemaLookup {
        name.to_str()
            .filter(|_| !name.exists())
            .and_then(built_in)
            .map_or_else(|| self.local_schema(name), Ok)
    }
}

/// The files around one that is being checked.
pub struct Surroundings<'w> {
    workspace: &'w Workspace,
    /// Absolute.
    file: PathBuf,
    config: Option<Arc<Config>>,
}

impl<'w> Surroundings<'w> {
    pub fn of(workspace: &'w Workspace, file: &Path) -> Self {
        Self::with_real_path(workspace, file, workspace.real_path(file))
    }

    pub fn with_real_path(workspace: &'w Workspace, name: &Path, real: PathBuf) -> Self {
        // A link with this name is a configuration, whatever its target is called.
        let file = if name.ends_with(config::FILE_NAME) { workspace.absolute(name) } else { real };
        Self { workspace, config: workspace.config_for(&file), file }
    }

    fn is_configuration(&self) -> bool {
        self.file.ends_with(config::FILE_NAME)
            || self.config.as_ref().is_some_and(|config| config.chain.contains(&self.file))
    }

    /// A schema that is meant for a whole folder is not meant for itself or the configuration.
    fn blanket(&self, schema: &Path) -> Option<SchemaLookup> {
        let is_itself = paths::identity(schema)
            .is_some_and(|identity| Some(identity) == paths::identity(&self.file));
        (!is_itself && !self.is_configuration()).then(|| self.workspace.named_schema(schema))
    }

    fn mapped(&self, key: &str) -> Option<SchemaLookup> {
        Some(self.workspace.local_schema(self.config.as_ref()?.schemas.by_name.get(key)?))
    }

    fn by_url(&self, text: &str) -> Option<SchemaLookup> {
        let folder = self.file.parent().unwrap_or(&self.file);
        let unreadable = |cause: &str| {
            Some(Err(SchemaFailure::Unreadable { name: text.to_owned(), cause: cause.to_owned() }))
        };
        // One letter before a colon is a Windows drive.
        let url = match Url::parse(text) {
            Ok(url) if url.scheme().len() > 1 => url,
            Err(error) if text.contains("://") => return unreadable(&error.to_string()),
            _ => return Some(self.workspace.local_schema(&folder.join(text))),
        };
        match url.scheme() {
            "http" | "https" => self.remote(url),
            "file" => match Url::from_file_path(&self.file)
                .ok()
                .and_then(|base| base.join(text).ok()?.to_file_path().ok())
            {
                Some(path) => Some(self.workspace.local_schema(&path)),
                None => unreadable("it names a file on another machine"),
            },
            _ => unreadable("a `url` is a path, or starts with `file:`, `http:` or `https:`"),
        }
    }

    fn remote(&self, url: Url) -> Option<SchemaLookup> {
        let hosts =
            self.config.as_ref().map(|config| config.schemas.hosts.clone()).unwrap_or_default();
        let is_allowed = |url: &Url| {
            self.workspace.overrides.fetch_schemas
                || hosts.iter().any(|allowed| admits(allowed, url))
        };
        if !is_allowed(&url) {
            return Some(Err(SchemaFailure::NotAllowed { host: host_of(&url) }));
        }
        if let Some(downloads) = &self.workspace.schemas.downloads {
            return downloads.look_up((url, hosts));
        }
        Some(self.workspace.schemas.get(Address::Remote(url.clone(), hosts.clone()), || {
            let warn = |warning| self.workspace.warn(warning);
            fetch::fetch(&url, &is_allowed, self.workspace.overrides.refetch_schemas, warn)
        }))
    }
}

/// `allowed` is `host`, `host:port` or `*.domain`.
fn admits(allowed: &str, url: &Url) -> bool {
    let (allowed, host) = (allowed.to_lowercase(), url.host_str().unwrap_or_default());
    let with_port = format!("{host}:{}", url.port_or_known_default().unwrap_or_default());
    allowed == host
        || allowed == with_port
        || allowed
            .strip_prefix('*')
            .is_some_and(|domain| domain.starts_with('.') && host.ends_with(domain))
}

impl Resolver for Surroundings<'_> {
    fn schema(&self, request: SchemaRequest) -> Option<SchemaLookup> {
        match request {
            SchemaRequest::Imposed => self.blanket(self.workspace.overrides.schema.as_ref()?),
            SchemaRequest::Url(url) => self.mapped(url).or_else(|| self.by_url(url)),
            SchemaRequest::Code(code) => self.mapped(code),
            SchemaRequest::ByPath if self.is_configuration() => built_in(CONFIG_SCHEMA).map(Ok),
            SchemaRequest::ByPath => {
                let (_, schema, _) = self
                    .config
                    .as_ref()?
                    .schemas
                    .by_pattern
                    .iter()
                    .rfind(|(files, ..)| files.matches(&self.file, false))?;
                self.blanket(schema)
            }
        }
    }

    fn has_configuration(&self) -> bool {
        true
    }

    fn locate(&self, anchor: Anchor, path: &str) -> Option<Result<Located, String>> {
        self.locate_linked(anchor, path)
    }

    fn read(&self, file: &Located) -> Result<String, String> {
        read_named_file(&file.real_path).and_then(decode_discreetly)
    }
}
