//! The notifications about notebooks.

use std::time::Instant;

use lsp_types::{DidChangeNotebookDocumentParams, DidCloseNotebookDocumentParams};

use super::Server;
use crate::lsp::notebook::Notebook;

impl Server<'_> {
    /// Gives each of the notebook's cells a new buffer.
    pub(super) fn show(&mut self, notebook: Notebook) {
        let buffers = notebook.buffers(&self.path_for(&notebook.uri), &self.editor);
        self.buffers.extend(buffers.into_iter().map(|buffer| (buffer.uri.0.clone(), buffer)));
        self.notebooks.insert(notebook.uri.0.clone(), notebook);
    }

    pub(super) fn change_notebook(&mut self, params: DidChangeNotebookDocumentParams) {
        let Some(changes) = params.change.cells else { return };
        let Some(mut notebook) = self.notebooks.remove(&params.notebook_document.uri.0) else {
            return;
        };
        self.last_typed = Some(Instant::now());
        for uri in notebook.change(changes, &self.editor) {
            self.forget(&uri);
        }
        self.show(notebook);
    }

    pub(super) fn close_notebook(&mut self, params: &DidCloseNotebookDocumentParams) {
        let notebook = self.notebooks.remove(&params.notebook_document.uri.0);
        for uri in notebook.iter().flat_map(Notebook::cell_uris) {
            self.forget(&uri);
        }
    }
}
