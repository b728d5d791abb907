//! An annotation as those see it who inherit it, in its own file or in another.

use crate::engine::Fragment;
use crate::text::Span;

pub struct Note {
    pub span: Span,
    pub route: Box<str>,
    pub content: Fragment,
    pub sort: Sort,
    pub is_read_alone: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Tags,
    /// It was not meant as tags, but Malloy reads it so.
    Accident,
    /// Tags that do not parse.
    Broken,
    Other,
}

impl Note {
    /// The same, in a file that starts at this offset.
    pub fn shifted(&self, offset: usize) -> Self {
        Self {
            span: self.span.shifted(offset),
            route: self.route.clone(),
            content: self.content.shifted(offset),
            ..*self
        }
    }
}
