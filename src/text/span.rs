use std::ops::Range;

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    // The file size limit keeps every offset within 32 bits.
    start: u32,
    end: u32,
}

impl Span {
    pub(crate) const EVERYTHING: Span = Span { start: 0, end: u32::MAX };

    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub(crate) fn empty(at: usize) -> Self {
        Self::new(at, at)
    }

    pub(crate) fn sized(start: usize, length: usize) -> Self {
        Self::new(start, start + length)
    }

    /// Where `part`, which is a slice of `text`, lies in it.
    pub(crate) fn of_part(text: &str, part: &str) -> Self {
        Self::sized(part.as_ptr().addr() - text.as_ptr().addr(), part.len())
    }

    /// The offset of the first byte.
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset after the last byte.
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The span as a range, for slicing the text.
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    #[inline]
    pub(crate) fn of(self, text: &str) -> &str {
        &text[self.range()]
    }

    /// The smallest span that covers both.
    pub(crate) fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub(crate) fn contains(self, offset: usize) -> bool {
        self.range().contains(&offset)
    }
}
