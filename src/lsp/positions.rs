//! The way between byte offsets and the protocol's positions.

use std::sync::Arc;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent as Change, TextEdit};

use crate::text::{Edit, LINE_BREAKS, Source, Span, apply_edits};

/// What a position's `character` counts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Units {
    Utf8,
    #[default]
    Utf16,
}

/// Where a text came from, which decides whether its byte-order mark takes up a column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// An editor that sends a mark counts it.
    Editor,
    /// An editor that reads a file hides its mark.
    Disk,
}

/// A text, addressed by the protocol's positions. [`Editor::view`](super::editor::Editor::view)
/// gives those of a file other than the buffer at hand.
#[derive(Clone)]
pub struct Positions {
    pub source: Arc<Source>,
    units: Units,
    origin: Origin,
    /// For a notebook's cell, the only part of the text that the editor's document has.
    part: Option<Span>,
}

impl Positions {
    pub fn new(source: Arc<Source>, units: Units, origin: Origin) -> Self {
        Self { source, units, origin, part: None }
    }

    /// Those of a document that is one part of this text, from the start of a line.
    pub fn of_part(&self, part: Span) -> Self {
        Self { part: Some(part), ..self.clone() }
    }

    /// Whether the editor's document has the start of the span.
    pub fn holds(&self, span: Span) -> bool {
        self.part.is_none_or(|part| part.start() <= span.start() && span.start() <= part.end())
    }

    fn first_line(&self) -> usize {
        self.part.map_or(0, |part| self.source.line_of(part.start()))
    }

    fn clamp(&self, offset: usize) -> usize {
        self.part.map_or(offset, |part| offset.clamp(part.start(), part.end()))
    }

    fn line(&self, number: usize) -> Span {
        let line = self.source.line(number);
        if number == 0 && self.origin == Origin::Editor { Span::new(0, line.end()) } else { line }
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
        let line = self.line(self.first_line() + position.line as usize);
        let mut counted = 0;
        let past = line.of(&self.source.text).char_indices().find(|(_, character)| {
            counted += if self.units == Units::Utf8 {
                character.len_utf8()
            } else {
                character.len_utf16()
            };
            counted > position.character as usize
        });
        self.clamp(past.map_or(line.end(), |(at, _)| line.start() + at))
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.clamp(offset);
        let number = self.source.line_of(offset);
        let line = self.line(number);
        let before = self.source.text.get(line.start()..offset.min(line.end())).unwrap_or_default();
        Position::new((number - self.first_line()) as u32, self.length(before))
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    pub fn span(&self, range: Range) -> Span {
        Span::empty(self.offset(range.start)).to(Span::empty(self.offset(range.end)))
    }

    /// Makes one of the editor's changes to the text.
    pub fn apply(&mut self, change: Change) {
        let text = match change {
            Change::TextDocumentContentChangePartial(change) => apply_edits(
                &self.source.text,
                [&Edit::replace(self.span(change.range), change.text)],
            ),
            Change::TextDocumentContentChangeWholeDocument(change) => change.text,
        };
        self.source = Arc::new(Source::new(&self.source.name, text));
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
