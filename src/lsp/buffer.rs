//! An open document.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use lsp_types::{TextDocumentContentChangeEvent as Change, Uri};

use super::editor::Editor;
use super::positions::Positions;
use crate::engine::Language;
use crate::languages::motly::syntax::IncrementalParser;
use crate::text::{Edit, Source};
use crate::workspace::Wish;

/// Neovim gives all of its unnamed buffers one URI, so their edits arrive as those of one text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    Alone,
    /// The text is nobody's until all of them are closed, since a close does not say which is left.
    Mixed {
        open: usize,
    },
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
}

impl Buffer {
    pub fn text(&self) -> &str {
        &self.positions.source.text
    }

    pub fn is_motly(&self) -> bool {
        self.language.name() == crate::languages::motly::Motly.name()
    }

    pub fn is_malloy(&self) -> bool {
        self.language.name() == crate::languages::malloy::Malloy.name()
    }

    pub fn apply(&mut self, change: Change) {
        let text = match change {
            Change::TextDocumentContentChangePartial(change) => crate::text::apply_edits(
                self.text(),
                [&Edit::replace(self.positions.span(change.range), change.text)],
            ),
            Change::TextDocumentContentChangeWholeDocument(change) => change.text,
        };
        self.positions.source = Arc::new(Source::new(&self.positions.source.name, text));
        self.needs_diagnostics |= self.is_served;
    }
}
