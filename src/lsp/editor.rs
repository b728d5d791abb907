//! What is known of the editor: what it can show, its folders, and how it spells its URIs.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{TextEdit, Uri};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::positions::{Origin, Positions, Units};
use super::uri;
use crate::text::Source;

#[derive(Default)]
pub struct Editor {
    pub units: Units,
    pub takes_nested_symbols: bool,
    pub takes_markdown_hovers: bool,
    pub takes_action_literals: bool,
    pub refreshes_hints: bool,
    pub watches_files: bool,
    pub shows_documents: bool,
    takes_versioned_edits: bool,
    /// Unset if the user has not trusted the folder, whose configuration names the hosts.
    pub may_fetch_schemas: bool,
    folders: RefCell<Vec<PathBuf>>,
    /// Each with its version, by real path. An editor may not know its own open file under another spelling.
    open_files: RefCell<FxHashMap<PathBuf, (Uri, i32)>>,
}

pub struct FileEdits {
    pub uri: Uri,
    /// That of the text which they are for. A closed file has none.
    pub version: Option<i32>,
    pub edits: Vec<TextEdit>,
}

fn folder_at(uri: &Value) -> Option<PathBuf> {
    uri::path_of(&uri.as_str()?.into())
}

fn folders_in(list: &Value) -> Vec<PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|folder| folder_at(&folder["uri"])).collect()
}

impl Editor {
    /// Reads the parameters of `initialize`. What is malformed counts as absent.
    pub fn introduced_by(params: &Value) -> Self {
        let capabilities = &params["capabilities"];
        let document = &capabilities["textDocument"];
        let lists =
            |list: &Value, item: &str| list.as_array().is_some_and(|it| it.contains(&json!(item)));
        let mut folders = folders_in(&params["workspaceFolders"]);
        if folders.is_empty() {
            folders.extend(folder_at(&params["rootUri"]));
        }
        let offers_utf8 = lists(&capabilities["general"]["positionEncodings"], "utf-8");
        Self {
            units: if offers_utf8 { Units::Utf8 } else { Units::Utf16 },
            takes_nested_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            takes_markdown_hovers: lists(&document["hover"]["contentFormat"], "markdown"),
            takes_action_literals: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            refreshes_hints: capabilities["workspace"]["inlayHint"]["refreshSupport"] == true,
            watches_files: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
            shows_documents: capabilities["window"]["showDocument"]["support"] == true,
            takes_versioned_edits: capabilities["workspace"]["workspaceEdit"]["documentChanges"]
                == true,
            may_fetch_schemas: params["initializationOptions"]["fetchSchemas"] != false,
            folders: folders.into(),
            open_files: RefCell::default(),
        }
    }

    pub fn change_folders(&self, event: &Value) {
        let (mut folders, removed) = (self.folders.borrow_mut(), folders_in(&event["removed"]));
        folders.retain(|folder| !removed.contains(folder));
        folders.extend(folders_in(&event["added"]));
    }

    pub fn first_folder(&self) -> Option<PathBuf> {
        self.folders.borrow().first().cloned()
    }

    pub fn folders(&self) -> Vec<PathBuf> {
        self.folders.borrow().clone()
    }

    pub fn note_open(&self, real_path: PathBuf, uri: &Uri, version: i32) {
        self.open_files.borrow_mut().insert(real_path, (uri.clone(), version));
    }

    pub fn forget_open_files(&self) {
        self.open_files.borrow_mut().clear();
    }

    pub fn open_paths(&self) -> Vec<PathBuf> {
        self.open_files.borrow().keys().cloned().collect()
    }

    /// `None` unless the file is open.
    pub fn version_of(&self, real_path: &Path) -> Option<i32> {
        self.open_files.borrow().get(real_path).map(|&(_, version)| version)
    }

    /// With versions, an editor can refuse an edit to a text that has changed since.
    pub fn workspace_edit(&self, files: Vec<FileEdits>) -> Value {
        if !self.takes_versioned_edits {
            let changes = files.into_iter().map(|file| (file.uri.0, json!(file.edits)));
            return json!({ "changes": serde_json::Map::from_iter(changes) });
        }
        let changes = files.into_iter().map(|FileEdits { uri, version, edits }| {
            json!({ "textDocument": { "uri": uri, "version": version }, "edits": edits })
        });
        json!({ "documentChanges": Vec::from_iter(changes) })
    }

    /// How the editor names a file that the workspace has read, and how it counts in that text.
    pub fn view(&self, real_path: &Path, source: &Arc<Source>) -> Option<(Uri, Positions)> {
        let is_open = self.version_of(real_path).is_some();
        let origin = if is_open { Origin::Editor } else { Origin::Disk };
        Some((self.uri_of(real_path)?, Positions::new(Arc::clone(source), self.units, origin)))
    }

    pub fn uri_of(&self, path: &Path) -> Option<Uri> {
        let own_spelling = self.open_files.borrow().get(path).map(|(uri, _)| uri.clone());
        own_spelling.or_else(|| uri::of_path(path))
    }
}
