//! Answers a language's questions about the schemas and files that a text names.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use url::Url;

use super::config::{self, Config};
use super::disk::Lookup;
use super::folders::Workspace;
use super::paths;
use super::read::read_named_file;
use super::schemas::decode_discreetly;
use crate::engine::{
    Anchor, FolderEntry, Located, Resolver, SchemaFailure, SchemaLookup, SchemaRequest, SharedFile,
};
use crate::languages::motly::schema::{CONFIG_SCHEMA, built_in};

impl Workspace {
    /// A schema that the command line names: a file, or else the built-in one of that name.
    pub fn named_schema(&self, name: &Path) -> SchemaLookup {
        let (real_path, place) = (self.disk.real_path(name), self.disk.absolute(name));
        Surroundings { workspace: self, real_path, place, config: None }.named_schema(name)
    }
}

/// The files around one that is being checked.
pub struct Surroundings<'w> {
    pub(super) workspace: &'w Workspace,
    real_path: PathBuf,
    /// Where it counts as standing. Only for a linked configuration is that not its real path.
    place: PathBuf,
    config: Option<Arc<Config>>,
}

impl<'w> Surroundings<'w> {
    pub fn of(workspace: &'w Workspace, file: &Path) -> Self {
        Self::with_real_path(workspace, file, workspace.disk.real_path(file))
    }

    pub fn with_real_path(workspace: &'w Workspace, name: &Path, real_path: PathBuf) -> Self {
        // A link with this name is a configuration, whatever its target is called.
        let is_config = name.ends_with(config::FILE_NAME);
        let place = if is_config { workspace.disk.absolute(name) } else { real_path.clone() };
        Self { workspace, config: workspace.config_for(&place), real_path, place }
    }

    pub(super) fn lookup(&self) -> Lookup<'_> {
        self.workspace.disk.for_dependent(&self.real_path)
    }

    /// All that its answers rest on, apart from the files that the graph records.
    pub fn basis(&self) -> impl Hash {
        let overrides = &self.workspace.overrides;
        let config = self.config.as_ref().map(|config| config.digest);
        (&self.place, config, &overrides.schema, overrides.fetching.allows_any_host)
    }

    /// The codes that the configuration maps, each with its schema's name.
    pub fn schema_codes(&self) -> Vec<(String, String)> {
        let mapped = self.config.iter().flat_map(|config| &config.schemas.by_name);
        let codes = mapped.filter(|(name, _)| !name.contains([':', '/']));
        codes.map(|(code, schema)| (code.clone(), self.workspace.disk.name_of(schema))).collect()
    }

    pub(super) fn local_schema(&self, path: &Path) -> SchemaLookup {
        self.workspace.schemas.local(path, self.lookup())
    }

    fn named_schema(&self, name: &Path) -> SchemaLookup {
        if let Some(schema) = name.to_str().and_then(built_in)
            && self.lookup().find(&self.workspace.disk.absolute(name)).is_none()
        {
            return Ok(schema);
        }
        self.local_schema(name)
    }

    fn is_configuration(&self) -> bool {
        self.place.ends_with(config::FILE_NAME)
            || self.config.as_ref().is_some_and(|config| config.chain.contains(&self.place))
    }

    /// A schema that is meant for a whole folder is not meant for itself or the configuration.
    fn blanket(&self, schema: &Path) -> Option<SchemaLookup> {
        if self.is_configuration() {
            return None;
        }
        let found = self.named_schema(schema);
        let identity = paths::identity(schema);
        let is_itself = identity.is_some() && identity == paths::identity(&self.place);
        if is_itself { None } else { Some(found) }
    }

    fn by_pattern(&self) -> Option<SchemaLookup> {
        let patterns = &self.config.as_ref()?.schemas.by_pattern;
        let (_, schema, _) =
            patterns.iter().rfind(|(files, ..)| files.matches(&self.place, false))?;
        self.blanket(schema)
    }

    fn mapped(&self, key: &str) -> Option<SchemaLookup> {
        Some(self.local_schema(self.config.as_ref()?.schemas.by_name.get(key)?))
    }

    fn by_url(&self, text: &str) -> Option<SchemaLookup> {
        let folder = self.place.parent().unwrap_or(&self.place);
        let unreadable = |cause: &str| {
            Some(Err(SchemaFailure::Unreadable { name: text.to_owned(), cause: cause.to_owned() }))
        };
        // One letter before a colon is a Windows drive.
        let url = match Url::parse(text) {
            Ok(url) if url.scheme().len() > 1 => url,
            Err(error) if text.contains("://") => return unreadable(&error.to_string()),
            _ => return Some(self.local_schema(&folder.join(text))),
        };
        match url.scheme() {
            "http" | "https" => {
                let hosts = self.config.as_ref().map(|config| &config.schemas.hosts[..]);
                self.remote_schema(url, hosts.unwrap_or_default())
            }
            "file" => match self.path_of_file_url(text) {
                Some(path) => Some(self.local_schema(&path)),
                None => unreadable("it names a file on another machine"),
            },
            _ => unreadable("a `url` is a path, or starts with `file:`, `http:` or `https:`"),
        }
    }

    fn path_of_file_url(&self, url: &str) -> Option<PathBuf> {
        Url::from_file_path(&self.place).ok()?.join(url).ok()?.to_file_path().ok()
    }

    pub(super) fn remote_schema(&self, url: Url, hosts: &[String]) -> Option<SchemaLookup> {
        self.workspace.schemas.remote(url, hosts, self.workspace.overrides.fetching, self.lookup())
    }

    /// The folders in which a path is looked for, in order.
    fn folders_for(&self, anchor: Anchor) -> Option<Vec<PathBuf>> {
        Some(match anchor {
            Anchor::Beside(file) => {
                let file = file.as_ref().map_or(&self.place, |file| &file.real_path);
                [vec![file.parent()?.to_owned()], self.project_folders()].concat()
            }
            Anchor::Project => self.project_folders(),
            Anchor::Home => vec![std::env::home_dir()?],
        })
    }

    /// Where the file may be run from: here, or between it and the top of its project.
    fn project_folders(&self) -> Vec<PathBuf> {
        let current = self.workspace.disk.current_folder.as_path();
        let above: Vec<&Path> = self.place.ancestors().skip(1).collect();
        let is_top = |folder: &&Path| {
            *folder == current
                || folder.join(".git").exists()
                || self.lookup().find(&folder.join(config::FILE_NAME)).is_some()
        };
        let top = above.iter().rposition(is_top).unwrap_or(0);
        [current].into_iter().chain(above.into_iter().take(top + 1)).map(Path::to_owned).collect()
    }

    fn first_file(&self, folders: &[PathBuf], path: &str) -> Result<Located, String> {
        let disk = &self.workspace.disk;
        let mut candidates = folders.iter().filter_map(|it| self.lookup().find(&it.join(path)));
        let Some(real_path) = candidates.find(|it| it.exists() || disk.is_new_file(it)) else {
            return Err("there is no such file".to_owned());
        };
        // Anything but a regular file is refused unopened, with a word on what it is.
        if real_path.exists() && !real_path.is_file() {
            read_named_file(&real_path).map_err(|error| error.to_string())?;
        }
        Ok(Located { is_checked_file: real_path == self.real_path, real_path })
    }
}

impl Resolver for Surroundings<'_> {
    fn schema(&self, request: SchemaRequest) -> Option<SchemaLookup> {
        match request {
            SchemaRequest::Imposed => self.blanket(self.workspace.overrides.schema.as_ref()?),
            SchemaRequest::Url(url) => self.mapped(url).or_else(|| self.by_url(url)),
            SchemaRequest::Code(code) => self.mapped(code),
            SchemaRequest::ByPath if self.is_configuration() => built_in(CONFIG_SCHEMA).map(Ok),
            SchemaRequest::ByPath => self.by_pattern(),
        }
    }

    fn has_configuration(&self) -> bool {
        true
    }

    fn locate(&self, anchor: Anchor, path: &str) -> Option<Result<Located, String>> {
        let found = self.first_file(&self.folders_for(anchor)?, path);
        if found.is_err() {
            self.lookup().note_missing();
        }
        Some(found)
    }

    fn read(&self, file: &Located) -> Result<String, String> {
        let bytes = self.lookup().content(&file.real_path).map_err(|error| error.to_string())?;
        decode_discreetly(bytes)
    }

    fn own_path(&self) -> Option<&Path> {
        Some(&self.place)
    }

    fn shared_file(&self, path: &Path) -> Option<Arc<SharedFile>> {
        self.workspace.shared_files.file(path, self.lookup())
    }

    fn entries(&self, folder: &Path) -> Option<Arc<[FolderEntry]>> {
        Some(self.workspace.shared_files.entries(folder, self.lookup()))
    }
}
