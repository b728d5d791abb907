//! An open document, and the way between byte offsets and the protocol's positions.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent as Change, TextEdit, Uri};

use super::editor::{Editor, Units};
use crate::engine::Language;
use crate::languages::motly::syntax::IncrementalParser;
use crate::text::{Edit, LINE_BREAKS, Source, Span};

/// A text, addressed by the protocol's positions.
#[derive(Clone)]
pub struct Positions {
    pub source: Arc<Source>,
    pub units: Units,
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
}

impl Positions {
    /// An editor that sends a byte-order mark counts it.
    fn line(&self, number: usize) -> Span {
        let line = self.source.line(number);
        if number == 0 { Span::new(0, line.end()) } else { line }
    }

    pub fn length(&self, text: &str) -> u32 {
        (if self.units == Units::Utf8 || text.is_ascii() {
            text.len()
        } else {
            text.encode_utf16().count()
        }) as u32
    }

    /// A position past the end of its line or of the text stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line as usize);
        let mut counted = 0;
        let past = line.of(&self.source.text).char_indices().find(|(_, character)| {
            counted += if self.units == Units::Utf8 {
                character.len_utf8()
            } else {
                character.len_utf16()
            };
            counted > position.character as usize
        });
        past.map_or(line.end(), |(at, _)| line.start() + at)
    }

    pub fn position(&self, offset: usize) -> Position {
        let number = self.source.line_of(offset);
        let line = self.line(number);
        let before = self.source.text.get(line.start()..offset.min(line.end())).unwrap_or_default();
        Position::new(number as u32, self.length(before))
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    pub fn span(&self, range: Range) -> Span {
        Span::empty(self.offset(range.start)).to(Span::empty(self.offset(range.end)))
    }

    pub fn text_edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        let convert = |edit: &Edit| {
            let mut range = self.range(edit.span);
            // Neovim and Helix supply a final line break of their own, which this edit must replace.
            if self.ends_the_last_line(edit) {
                range.end = Position::new(range.end.line + 1, 0);
            }
            TextEdit::new(range, edit.content.clone())
        };
        edits.iter().map(convert).collect()
    }

    /// Whether the text has no final line break, and has one after the edit.
    fn ends_the_last_line(&self, edit: &Edit) -> bool {
        let text = self.source.text.as_str();
        let new_end = match edit.content.as_str() {
            "" => text.get(..edit.span.start()).unwrap_or_default(),
            content => content,
        };
        edit.span.end() == text.len()
            && !text.is_empty()
            && !text.ends_with(LINE_BREAKS)
            && new_end.ends_with(LINE_BREAKS)
    }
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
