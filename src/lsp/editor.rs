//! What is known of the editor: what it can show, its folders, and how it spells its URIs.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::uri;

/// What a position's `character` counts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Units {
    Utf8,
    #[default]
    Utf16,
}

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

    pub fn note_closed(&self, uri: &Uri) {
        self.spellings.borrow_mut().retain(|_, known| known != uri);
    }

    pub fn uri_of(&self, path: &Path) -> Option<Uri> {
        self.spellings.borrow().get(path).cloned().or_else(|| uri::of_path(path))
    }
}
