//! Finds where each document of a YAML file lies, so that one can be read alone.

use std::ops::Range;

use saphyr_parser::Event;

use super::closers::Indented;
use super::{Reader, is_absent};
use crate::convert::Origin;
use crate::engine::data::{Built, Data};
use crate::text::{content_start, next_line_start};

pub struct Document {
    /// With its comments and directives.
    range: Range<usize>,
    pub is_empty: bool,
}

impl Document {
    /// Every document of the file, the empty ones too. There is at least one.
    pub fn all_in(file: &str) -> Built<Vec<Self>> {
        let start = content_start(file);
        let indented = Indented::of(&file[start..]);
        let mut reader = Reader::new(&file[start..], &indented, Origin(start));
        let mut documents: Vec<Self> = Vec::new();
        let mut after_end_marker = None;
        loop {
            match reader.next()? {
                (Event::StreamEnd, _) => break,
                (Event::StreamStart, _) => {}
                (Event::DocumentEnd, span) => {
                    let is_marked = span.of(file) == "...";
                    after_end_marker = is_marked.then(|| next_line_start(file, span.start()));
                }
                (Event::DocumentStart(_), span) => {
                    let mut from = start;
                    if let Some(previous) = documents.last_mut() {
                        from = after_end_marker.unwrap_or(span.start());
                        previous.range.end = from;
                    }
                    documents.push(Self { range: from..file.len(), is_empty: true });
                }
                (event, _) => {
                    if let Some(current) = documents.last_mut() {
                        current.is_empty &= is_absent(&event);
                    }
                }
            }
        }
        if documents.is_empty() {
            documents.push(Self { range: start..file.len(), is_empty: true });
        }
        Ok(documents)
    }

    pub fn read(&self, file: &str) -> Built<Data> {
        super::read(&file[self.range.clone()], Origin(self.range.start))
    }
}
