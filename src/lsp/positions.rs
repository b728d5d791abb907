//! The way between byte offsets and the protocol's positions.

use std::sync::Arc;

use lsp_types::{Position, Range, TextEdit};

use crate::text::{Edit, LINE_BREAKS, Source, Span};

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
}

impl Positions {
    pub fn new(source: Arc<Source>, units: Units, origin: Origin) -> Self {
        Self { source, units, origin }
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
