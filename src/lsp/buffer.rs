//! An open document.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};

use super::editor::{Editor, FileEdits};
use super::positions::Positions;
use crate::engine::Language;
use crate::languages::motly::Motly;
use crate::languages::motly::syntax::IncrementalParser;
use crate::text::{Edit, Source, Span};
use crate::workspace::Wish;
use crate::workspace::config::Stack;

/// Neovim gives all of its unnamed buffers one URI, so their edits arrive as those of one text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    Alone,
    /// The text is nobody's until all of them are closed, since a close does not say which is left.
    Mixed {
        open: usize,
    },
}

/// The other files that an edit to a buffer can break, beside the layers of its own stacks.
#[derive(Clone, Default)]
pub struct Dependents {
    /// Those that it is the schema or the configuration of.
    pub stacks: Vec<Arc<Stack>>,
    /// The real paths of the Malloy files that may import it.
    pub importers: Vec<PathBuf>,
}

/// What a buffer's last check found in a file that is not open.
pub struct ClosedFile {
    pub real_path: PathBuf,
    pub uri: Uri,
    pub diagnostics: Vec<lsp_types::Diagnostic>,
}

pub struct Buffer {
    pub uri: Uri,
    /// For a buffer that is no file, a name in the editor's first folder.
    pub path: PathBuf,
    pub language: &'static dyn Language,
    /// What the editor takes the language to be.
    pub language_id: String,
    /// Unset while no language claims the file. Its text is kept, since the configuration may change.
    pub is_served: bool,
    pub editor: Rc<Editor>,
    pub version: i32,
    pub positions: Positions,
    pub parser: IncrementalParser,
    pub needs_diagnostics: bool,
    pub sharing: Sharing,
    /// The remote schemas that its last check lacked.
    pub wishes: Vec<Wish>,
    /// For a notebook's cell, all the cells. Its text is then that of the whole notebook.
    pub cells: Rc<[(Uri, Positions)]>,
    pub was_edited: bool,
    /// They take a search of the project to find, so they are kept until a file is saved.
    pub dependents: Option<Dependents>,
    pub closed_files: Vec<ClosedFile>,
}

impl Buffer {
    /// `language` is the one that claims the document, if any does.
    pub fn new(
        document: &TextDocumentItem,
        path: PathBuf,
        language: Option<&'static dyn Language>,
        positions: Positions,
        editor: &Rc<Editor>,
    ) -> Self {
        Self {
            uri: document.uri.clone(),
            path,
            language: language.unwrap_or(&Motly),
            language_id: document.language_id.as_str().to_owned(),
            is_served: language.is_some(),
            editor: Rc::clone(editor),
            version: document.version,
            positions,
            parser: Default::default(),
            needs_diagnostics: language.is_some(),
            sharing: Sharing::Alone,
            wishes: Vec::new(),
            cells: Rc::default(),
            was_edited: false,
            dependents: None,
            closed_files: Vec::new(),
        }
    }

    /// A file that this editor has not opened, as if it had.
    pub fn for_closed_file(&self, real_path: &Path, source: &Arc<Source>) -> Option<Self> {
        let (uri, positions) = self.editor.view(real_path, source)?;
        let language_id = self.language_id.clone().into();
        let document = TextDocumentItem { uri, language_id, version: 0, text: String::new() };
        Some(Self::new(&document, real_path.into(), Some(self.language), positions, &self.editor))
    }

    pub fn file_edits(&self, edits: &[Edit]) -> FileEdits {
        let edits = self.positions.text_edits(edits);
        FileEdits { uri: self.uri.clone(), version: Some(self.version), edits }
    }

    /// The document that shows this span of the text: the buffer itself, or another cell.
    pub fn document_at(&self, span: Span) -> (&Uri, &Positions) {
        self.cell_at(span).map_or((&self.uri, &self.positions), |(uri, positions)| (uri, positions))
    }

    pub fn cell_at(&self, span: Span) -> Option<&(Uri, Positions)> {
        self.cells.iter().find(|(_, positions)| positions.holds(span))
    }

    pub fn text(&self) -> &str {
        &self.positions.source.text
    }

    pub fn is_motly(&self) -> bool {
        self.language.name() == Motly.name()
    }

    pub fn is_malloy(&self) -> bool {
        self.language.name() == crate::languages::malloy::Malloy.name()
    }

    pub fn apply(&mut self, change: Change) {
        self.positions.apply(change);
        self.was_edited = true;
        self.needs_diagnostics |= self.is_served;
    }
}
