use unicode_width::UnicodeWidthStr;

use super::Op;
use crate::limits::MAX_FILE_BYTES;
use crate::options::{FormatOptions, Indent};
use crate::text::LINE_BREAKS;

const TAB_COLUMNS: usize = 4;
/// Aligning many lines after one huge token would take quadratic space.
const MAX_ALIGNED_COLUMN: usize = 200;

pub struct Printer {
    output: String,
    pub line_width: usize,
    line_break: &'static str,
    indent_unit: String,
    indent_columns: usize,
    level: usize,
    /// The spaces that follow the indentation, for each open alignment.
    paddings: Vec<usize>,
    column: usize,
    has_text: bool,
    /// Line breaks are held back until text follows, so that they can merge.
    owed_line_breaks: usize,
}

impl Printer {
    pub fn new(options: &FormatOptions, line_break: &'static str, capacity: usize) -> Self {
        let indent_unit = match options.indent {
            Indent::Spaces(count) => " ".repeat(count.into()),
            Indent::Tab => "\t".to_owned(),
        };
        Self {
            output: String::with_capacity(capacity),
            line_width: options.line_width,
            line_break,
            indent_columns: width(&indent_unit),
            indent_unit,
            level: 0,
            paddings: Vec::new(),
            column: 0,
            has_text: false,
            owed_line_breaks: 0,
        }
    }

    /// A group that `ops` leave open must be a broken one.
    pub fn print(&mut self, ops: &[Op]) {
        // The number of open groups that are printed on one line.
        let mut flat_depth: usize = 0;
        for (index, op) in ops.iter().enumerate() {
            match *op {
                Op::Plain(text) => self.write_plain(text),
                Op::Text(text) => self.write(text, self.level),
                Op::Unindented(text) => {
                    let paddings = std::mem::take(&mut self.paddings);
                    self.write(text, 0);
                    self.paddings = paddings;
                }
                Op::Gap(text) if self.owed_line_breaks == 0 => self.write_plain(text),
                Op::Overhang(text) if self.owed_line_breaks == 0 => self.write(text, self.level),
                Op::IfBroken(text) if flat_depth == 0 => self.write_plain(text),
                Op::Gap(_) | Op::Overhang(_) | Op::IfBroken(_) => {}
                Op::Line { flat, .. } if flat_depth > 0 => self.write_plain(flat),
                Op::Line { .. } if !self.has_text => {}
                Op::Line { blank_after, .. } => {
                    self.owed_line_breaks = self.owed_line_breaks.max(1 + usize::from(blank_after));
                }
                Op::EmptyLine => self.output.push_str(self.line_break),
                Op::Begin { is_broken } => {
                    if flat_depth > 0 || (!is_broken && self.fits(&ops[index + 1..])) {
                        flat_depth += 1;
                    }
                }
                Op::End => flat_depth = flat_depth.saturating_sub(1),
                Op::Indent => self.level += 1,
                Op::Dedent => self.level = self.level.saturating_sub(1),
                Op::Align => self.align(),
                Op::Unalign => drop(self.paddings.pop()),
            }
        }
    }

    /// The text, which ends with one line break unless it is empty.
    pub fn finish(mut self) -> String {
        if !self.output.is_empty() {
            self.output.push_str(self.line_break);
        }
        self.output
    }

    fn padding(&self) -> usize {
        self.paddings.last().copied().unwrap_or(0)
    }

    fn align(&mut self) {
        self.paddings.push(match self.owed_line_breaks {
            0 if self.column <= MAX_ALIGNED_COLUMN => {
                self.column.saturating_sub(self.level * self.indent_columns)
            }
            _ => self.padding(),
        });
    }

    /// Leaves `column` at the start of `text`.
    #[inline]
    fn append(&mut self, text: &str, level: usize) {
        if self.owed_line_breaks > 0 {
            self.start_line(level);
        }
        self.output.push_str(text);
        self.has_text = true;
    }

    fn start_line(&mut self, level: usize) {
        // The check of the output refuses this much, and indentation could make it gigabytes.
        if self.output.len() > MAX_FILE_BYTES {
            return;
        }
        for _ in 0..std::mem::take(&mut self.owed_line_breaks) {
            self.output.push_str(self.line_break);
        }
        for _ in 0..level {
            self.output.push_str(&self.indent_unit);
        }
        for _ in 0..self.padding() {
            self.output.push(' ');
        }
        self.column = level * self.indent_columns + self.padding();
    }

    /// For text in which each byte is a column.
    #[inline]
    fn write_plain(&mut self, text: &str) {
        self.append(text, self.level);
        self.column += text.len();
    }

    fn write(&mut self, text: &str, level: usize) {
        self.append(text, level);
        self.column = match text.rsplit_once(LINE_BREAKS) {
            Some((_, last_line)) => width(last_line),
            None => self.column + width(text),
        };
    }

    /// Whether the group that `ops` starts inside fits, with what must follow it on its line.
    fn fits(&self, ops: &[Op]) -> bool {
        let mut column = match self.owed_line_breaks {
            0 => self.column,
            _ => self.level * self.indent_columns + self.padding(),
        };
        let mut depth: usize = 1;
        for op in ops {
            match *op {
                Op::Plain(text) | Op::Gap(text) => column += text.len(),
                Op::Text(text) => column += width(text),
                Op::IfBroken(text) if depth == 0 => column += text.len(),
                Op::Line { flat, .. } if depth > 0 => column += flat.len(),
                Op::Line { .. } | Op::Overhang(_) | Op::Unindented(_) | Op::EmptyLine => break,
                Op::Begin { .. } if depth > 0 => depth += 1,
                Op::End => depth = depth.saturating_sub(1),
                Op::Begin { .. } | Op::IfBroken(_) | Op::Indent | Op::Dedent => {}
                Op::Align | Op::Unalign => {}
            }
            if column > self.line_width {
                return false;
            }
        }
        true
    }
}

/// Printable ASCII, in which each byte is a column.
#[inline]
pub fn is_plain(text: &str) -> bool {
    // Without an early exit, the compiler tests many bytes at once.
    text.bytes().fold(true, |is_plain, byte| is_plain & (b' '..=b'~').contains(&byte))
}

fn width(text: &str) -> usize {
    if is_plain(text) {
        return text.len();
    }
    text.split('\t').map(|part| part.width() + TAB_COLUMNS).sum::<usize>() - TAB_COLUMNS
}
