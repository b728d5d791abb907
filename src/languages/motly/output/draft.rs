//! MOTLY text that is yet to be laid out, and that must stay within the limit of a file.

use crate::limits::{Limit, MAX_FILE_BYTES};

/// How many short elements are taken to share a line.
const ELEMENTS_PER_LINE: usize = 8;

/// Counts the indentation that the formatter will add, which can be far more than the text.
#[derive(Default)]
pub struct Draft {
    pub text: String,
    /// In parts of a level, so that an element can count its share.
    indentation: usize,
}

impl Draft {
    pub fn count_line(&mut self, depth: usize) {
        self.indentation += depth * ELEMENTS_PER_LINE;
    }

    pub fn count_element(&mut self, depth: usize) {
        self.indentation += depth;
    }

    pub fn check_size(&self) -> Result<(), Limit> {
        let size = self.text.len() + 2 * self.indentation / ELEMENTS_PER_LINE;
        if size <= MAX_FILE_BYTES { Ok(()) } else { Err(Limit::WrittenSize) }
    }
}
