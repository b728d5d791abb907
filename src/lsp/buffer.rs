//! An open document, and the way between byte offsets and the protocol's positions.

use std::path::PathBuf;
use std::sync::Arc;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit, Uri};

use crate::engine::Language;
use crate::languages::motly::syntax::IncrementalParser;
use crate::text::{Edit, Source, Span};

/// What a position's `character` counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Units {
    Utf8,
    Utf16,
}

/// A text, addressed by the protocol's positions.
#[derive(Clone)]
pub struct Positions {
    pub source: Arc<Source>,
    pub units: Units,
}

pub struct Buffer {
    pub uri: Uri,
    /// For a buffer that is no file, a name in the current folder.
    pub path: PathBuf,
    pub language: &'static dyn Language,
    pub version: i32,
    pub positions: Positions,
    pub parser: IncrementalParser,
    pub needs_diagnostics: bool,
}

pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    url::Url::parse(uri.as_str()).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok()
}

pub fn uri_of(path: &std::path::Path) -> Option<Uri> {
    url::Url::from_file_path(path).ok()?.as_str().parse().ok()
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
        edits
            .iter()
            .map(|edit| TextEdit::new(self.range(edit.span), edit.content.clone()))
            .collect()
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

    pub fn apply(&mut self, change: TextDocumentContentChangeEvent) {
        let text = match change.range {
            Some(range) => crate::text::apply_edits(
                self.text(),
                [&Edit::replace(self.positions.span(range), change.text)],
            ),
            None => change.text,
        };
        self.positions.source = Arc::new(Source::new(&self.positions.source.name, text));
        self.needs_diagnostics = true;
    }
}
