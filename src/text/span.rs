use std::fmt;
use std::num::NonZeroU32;
use std::ops::Range;

/// A range of bytes in a text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    // The file size limit keeps every offset within 32 bits.
    start: u32,
    // Never zero, so that an enum around a span needs no room for its tag.
    end_plus_one: NonZeroU32,
}

impl Default for Span {
    fn default() -> Self {
        Self::empty(0)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Span")
            .field("start", &self.start())
            .field("end", &self.end())
            .finish()
    }
}

impl Span {
    pub(crate) const EVERYTHING: Span = Span { start: 0, end_plus_one: NonZeroU32::MAX };

    #[inline]
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end_plus_one: NonZeroU32::MIN.saturating_add(end as u32) }
    }

    pub(crate) fn empty(at: usize) -> Self {
        Self::new(at, at)
    }

    #[inline]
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
    #[inline]
    pub fn end(self) -> usize {
        self.end_plus_one.get() as usize - 1
    }

    /// The span as a range, for slicing the text.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    #[inline]
    pub(crate) fn of(self, text: &str) -> &str {
        &text[self.range()]
    }

    pub(crate) fn shifted(self, offset: usize) -> Span {
        Span::new(self.start() + offset, self.end() + offset)
    }

    /// The smallest span that covers both.
    #[inline]
    pub(crate) fn to(self, other: Span) -> Span {
        Span {
            start: self.start.min(other.start),
            end_plus_one: self.end_plus_one.max(other.end_plus_one),
        }
    }

    pub(crate) fn contains(self, offset: usize) -> bool {
        self.range().contains(&offset)
    }

    /// Also true right after the last byte, where a cursor often stands.
    pub(crate) fn touches(self, offset: usize) -> bool {
        self.start() <= offset && offset <= self.end()
    }
}
