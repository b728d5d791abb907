use std::sync::OnceLock;

use super::{Span, content_start, line_break_at, line_end};

/// Bytes between the stored character counts, which keep columns cheap on very long lines.
const STRIDE: usize = 256;

/// A 1-based line, and a 1-based column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// A text with the name that reports give it.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    index: OnceLock<LineIndex>,
}

#[derive(Debug)]
struct LineIndex {
    lines: Vec<Span>,
    characters_before_stride: Vec<usize>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), index: OnceLock::new() }
    }

    fn index(&self) -> &LineIndex {
        self.index.get_or_init(|| LineIndex::new(&self.text))
    }

    pub fn line_count(&self) -> usize {
        self.index().lines.len()
    }

    /// The 0-based line that holds `offset`.
    pub fn line_of(&self, offset: usize) -> usize {
        self.index().lines.partition_point(|line| line.start() <= offset).saturating_sub(1)
    }

    /// A 0-based line, without its line break.
    pub fn line(&self, line: usize) -> Span {
        self.index().lines.get(line).copied().unwrap_or(Span::empty(self.text.len()))
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let line = self.line_of(offset);
        let before_line = self.characters_before(self.line(line).start());
        Position {
            line: line + 1,
            column: self.characters_before(offset).saturating_sub(before_line) + 1,
        }
    }

    fn characters_before(&self, offset: usize) -> usize {
        let stride = offset / STRIDE;
        self.index().characters_before_stride[stride]
            + count_characters(&self.text.as_bytes()[stride * STRIDE..offset])
    }
}

impl LineIndex {
    fn new(text: &str) -> Self {
        let mut lines = Vec::new();
        let mut start = content_start(text);
        loop {
            let end = line_end(text, start);
            lines.push(Span::new(start, end));
            let Some(line_break) = line_break_at(text, end) else { break };
            start = end + line_break.len();
        }
        let mut characters_before_stride = vec![0];
        let mut total = 0;
        for chunk in text.as_bytes().chunks(STRIDE) {
            total += count_characters(chunk);
            characters_before_stride.push(total);
        }
        Self { lines, characters_before_stride }
    }
}

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}
