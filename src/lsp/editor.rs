//! What is known of the editor: what it can show, its folders, and how it spells its URIs.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::Uri;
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
    /// Unset if the user has not trusted the folder, whose configuration names the hosts.
    pub may_fetch_schemas: bool,
    folders: RefCell<Vec<PathBuf>>,
    /// By real path. An editor may not know its own open file under another spelling.
    spellings: RefCell<FxHashMap<PathBuf, Uri>>,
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
            may_fetch_schemas: params["initializationOptions"]["fetchSchemas"] != false,
            folders: folders.into(),
            spellings: RefCell::default(),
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

    pub fn note_open(&self, real_path: PathBuf, uri: &Uri) {
        self.spellings.borrow_mut().insert(real_path, uri.clone());
    }

    pub fn forget_open_files(&self) {
        self.spellings.borrow_mut().clear();
    }

    /// How the editor names a file that the workspace has read, and how it counts in that text.
    pub fn view(&self, real_path: &Path, source: &Arc<Source>) -> Option<(Uri, Positions)> {
        let is_open = self.spellings.borrow().contains_key(real_path);
        let origin = if is_open { Origin::Editor } else { Origin::Disk };
        Some((self.uri_of(real_path)?, Positions::new(Arc::clone(source), self.units, origin)))
    }

    pub fn uri_of(&self, path: &Path) -> Option<Uri> {
        self.spellings.borrow().get(path).cloned().or_else(|| uri::of_path(path))
    }
}
