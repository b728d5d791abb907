//! A Malloy notebook, which the editor holds as one document for each cell.
//!
//! Each cell sees those before it. So the cells are joined as they are in a file, and each gets a
//! buffer that shows its own part of that text.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use lsp_types::{
    DidOpenNotebookDocumentParams, NotebookCell, NotebookCellKind, NotebookDocumentCellChanges,
    TextDocumentItem, Uri,
};
use rustc_hash::FxHashMap;

use super::buffer::Buffer;
use super::editor::Editor;
use super::positions::{Origin, Positions};
use crate::engine::Language;
use crate::languages::malloy::Malloy;
use crate::text::{Source, Span};

/// What Malloy's extension for VS Code calls its notebooks.
pub const TYPE: &str = "malloy-notebook";

pub struct Notebook {
    pub uri: Uri,
    order: Vec<NotebookCell>,
    /// By URI.
    documents: FxHashMap<String, TextDocumentItem>,
}

impl Notebook {
    pub fn opened(params: DidOpenNotebookDocumentParams) -> Self {
        let documents = params.cell_text_documents.into_iter().map(|it| (it.uri.0.clone(), it));
        let notebook = params.notebook_document;
        Self { uri: notebook.uri, order: notebook.cells, documents: documents.collect() }
    }

    /// Gives the cells that were closed. One that changes its language is also opened again.
    pub fn change(&mut self, changes: NotebookDocumentCellChanges, editor: &Editor) -> Vec<Uri> {
        let mut gone = Vec::new();
        if let Some(structure) = changes.structure {
            let start = self.order.len().min(structure.array.start as usize);
            let end = self.order.len().min(start + structure.array.delete_count as usize);
            self.order.splice(start..end, structure.array.cells.unwrap_or_default());
            for closed in structure.did_close.unwrap_or_default() {
                self.documents.remove(&closed.uri.0);
                gone.push(closed.uri);
            }
            let opened = structure.did_open.unwrap_or_default();
            self.documents.extend(opened.into_iter().map(|it| (it.uri.0.clone(), it)));
        }
        for edited in changes.text_content.unwrap_or_default() {
            let uri = &edited.document.text_document_identifier.uri.0;
            let Some(document) = self.documents.get_mut(uri) else { continue };
            let source = Arc::new(Source::new("", std::mem::take(&mut document.text)));
            let mut positions = Positions::new(source, editor.units, Origin::Editor);
            edited.changes.into_iter().for_each(|change| positions.apply(change));
            (document.text, document.version) =
                (positions.source.text.clone(), edited.document.version);
        }
        gone
    }

    pub fn cell_uris(&self) -> Vec<Uri> {
        self.order.iter().map(|cell| cell.document.clone()).collect()
    }

    /// One for each cell of Malloy or Markdown.
    pub fn buffers(&self, path: &Path, editor: &Rc<Editor>) -> Vec<Buffer> {
        let (mut text, mut parts) = (String::new(), Vec::new());
        for cell in &self.order {
            let Some(document) = self.documents.get(&cell.document.0) else { continue };
            text += match cell.kind {
                NotebookCellKind::Markup => ">>>markdown\n",
                _ if document.language_id.as_str() == Malloy.name() => ">>>malloy\n",
                _ => continue,
            };
            parts.push((document, Span::sized(text.len(), document.text.len())));
            text.extend([&document.text, "\n"]);
        }
        let source = Arc::new(Source::new(path.to_string_lossy(), text));
        let whole = Positions::new(source, editor.units, Origin::Editor);
        let cells: Rc<[_]> =
            parts.iter().map(|(it, part)| (it.uri.clone(), whole.of_part(*part))).collect();
        let buffer = |(document, part): (&TextDocumentItem, Span)| Buffer {
            language_id: Malloy.name().to_owned(),
            cells: Rc::clone(&cells),
            ..Buffer::new(document, path.to_owned(), Some(&Malloy), whole.of_part(part), editor)
        };
        parts.into_iter().map(buffer).collect()
    }
}
