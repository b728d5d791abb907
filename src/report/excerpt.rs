//! The few lines that one finding shows: clipped if long, and with no character that acts on a terminal.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use crate::text::{Source, Span, visible};

const LONG_LINE_BYTES: usize = 240;
/// On a long line, this many characters are kept on each side of a label's ends.
const CONTEXT_CHARACTERS: usize = 40;

pub struct Excerpts<'s>(Vec<Excerpt<'s>>);

struct Excerpt<'s> {
    source: &'s Source,
    text: String,
    /// Where each line of the source lies in `text`.
    lines: BTreeMap<usize, Range<usize>>,
    /// Where each end of a label lies in `text`.
    offsets: BTreeMap<usize, usize>,
}

impl<'s> Excerpts<'s> {
    /// Also gives each span's file and range in the excerpts. A span is cut at the end of its first line.
    pub fn around(
        spans: impl Iterator<Item = (&'s Source, Span)>,
    ) -> (Self, Vec<(usize, Range<usize>)>) {
        let mut files: Vec<Excerpt> = Vec::new();
        let mut labels: Vec<(usize, usize, usize)> = Vec::new();
        for (source, span) in spans {
            let file = files
                .iter()
                .position(|known| std::ptr::eq(known.source, source))
                .unwrap_or_else(|| {
                    files.push(Excerpt {
                        source,
                        text: String::new(),
                        lines: BTreeMap::new(),
                        offsets: BTreeMap::new(),
                    });
                    files.len() - 1
                });
            let number = source.line_of(span.start());
            let line = source.line(number);
            let (start, end) = (
                span.start().clamp(line.start(), line.end()),
                span.end().clamp(line.start(), line.end()),
            );
            files[file].offsets.extend([(start, 0), (end, 0)]);
            // A single line between two labels is shown too.
            files[file]
                .lines
                .extend((number..source.line_count().min(number + 2)).map(|number| (number, 0..0)));
            labels.push((file, start, end));
        }
        files.iter_mut().for_each(Excerpt::fill);
        let ranges = labels
            .into_iter()
            .map(|(file, start, end)| {
                (file, files[file].offsets[&start]..files[file].offsets[&end])
            })
            .collect();
        (Self(files), ranges)
    }

    fn file(&self, id: usize) -> Result<&Excerpt<'s>, Error> {
        self.0.get(id).ok_or(Error::FileMissing)
    }
}

impl Excerpt<'_> {
    fn fill(&mut self) {
        for (&number, range) in &mut self.lines {
            let line = self.source.line(number);
            let is_long = line.range().len() > LONG_LINE_BYTES;
            let (start, mut copied) = (self.text.len(), line.start());
            for (&offset, mapped) in self.offsets.range_mut(line.start()..=line.end()) {
                self.text += &piece(&self.source.text[copied..offset], is_long);
                (*mapped, copied) = (self.text.len(), offset);
            }
            self.text += &piece(&self.source.text[copied..line.end()], is_long);
            self.text.push('\n');
            *range = start..self.text.len();
        }
    }
}

fn piece(text: &str, may_shorten: bool) -> String {
    let head = text.char_indices().nth(CONTEXT_CHARACTERS);
    let tail = text.char_indices().nth_back(CONTEXT_CHARACTERS);
    match head.zip(tail) {
        Some(((head, _), (tail, _))) if may_shorten && head < tail => {
            format!("{}…{}", visible(&text[..head]), visible(&text[tail..]))
        }
        _ => visible(text).into_owned(),
    }
}

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = usize;
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<String, Error> {
        Ok(super::shown_path(&self.file(id)?.source.name))
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.file(id)?.text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        let line = self.file(id)?.lines.iter().find(|(_, range)| range.contains(&offset));
        line.map(|(&number, _)| number).ok_or(Error::InvalidCharBoundary { given: offset })
    }

    fn column_number(&'a self, id: usize, _line: usize, offset: usize) -> Result<usize, Error> {
        let file = self.file(id)?;
        let original = file.offsets.iter().find(|(_, mapped)| **mapped == offset);
        original
            .map(|(&original, _)| file.source.position(original).column)
            .ok_or(Error::InvalidCharBoundary { given: offset })
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        self.file(id)?.lines.get(&line).cloned().ok_or(Error::LineTooLarge { given: line, max: 0 })
    }
}
