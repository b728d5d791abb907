//! Layout documents and their printer, after Wadler and Lindig. Knows no language.
//!
//! A document is a flat list of operations, so neither building nor printing one recurses.

mod printer;

pub use printer::Printer;

use crate::options::FormatOptions;

#[derive(Clone, Copy, Debug)]
enum Op<'t> {
    Text(&'t str),
    /// Text in which each byte is a column.
    Plain(&'t str),
    /// Text that brings its own indentation.
    Unindented(&'t str),
    /// Text that may overrun the line width.
    Overhang(&'t str),
    /// Blanks that are dropped at the start of a line.
    Gap(&'t str),
    IfBroken(&'t str),
    /// Ends the line if its group is broken, else prints `flat`.
    Line {
        flat: &'static str,
        blank_after: bool,
    },
    /// An empty line that does not merge with its neighbours.
    EmptyLine,
    Begin {
        is_broken: bool,
    },
    End,
    Indent,
    Dedent,
    Align,
    Unalign,
}

/// Line ends in a row merge into one, so a builder can ask for one without looking back.
#[derive(Debug, Default)]
pub struct Layout<'t> {
    ops: Vec<Op<'t>>,
    open_groups: Vec<OpenGroup>,
    /// No more than all the text so far would take on one line.
    columns: usize,
}

#[derive(Clone, Copy, Debug)]
struct OpenGroup {
    /// The index of its `Begin`.
    begin: usize,
    columns_before: usize,
}

impl<'t> Layout<'t> {
    /// The whole text, which may take about `capacity` bytes.
    pub fn print(
        mut self,
        options: &FormatOptions,
        line_break: &'static str,
        capacity: usize,
    ) -> String {
        let mut printer = Printer::new(options, line_break, capacity);
        printer.print(&mut self);
        printer.finish()
    }

    /// Text that holds a line break is printed as it is, and breaks the groups around it.
    #[inline]
    pub fn text(&mut self, text: &'t str) {
        if printer::is_plain(text) {
            self.columns += text.len();
            return self.ops.push(Op::Plain(text));
        }
        if crate::text::has_line_break(text) {
            self.break_group();
        }
        self.ops.push(Op::Text(text));
    }

    /// Whole lines, printed as they are.
    pub fn verbatim_lines(&mut self, text: &'t str) {
        self.hard_line();
        self.ops.push(Op::Unindented(text));
        self.hard_line();
    }

    /// A comment that runs to the end of the line. It does not count towards the width.
    pub fn line_comment(&mut self, gap: &'t str, comment: &'t str) {
        self.ops.extend([Op::Overhang(gap), Op::Text(comment)]);
        self.hard_line();
    }

    #[inline]
    pub fn gap(&mut self, blanks: &'t str) {
        self.ops.push(Op::Gap(blanks));
    }

    pub fn if_broken(&mut self, text: &'t str) {
        self.ops.push(Op::IfBroken(text));
    }

    #[inline]
    pub fn line(&mut self, flat: &'static str, blank_after: bool) {
        self.ops.push(Op::Line { flat, blank_after });
    }

    pub fn hard_line(&mut self) {
        self.break_group();
        self.line("", false);
    }

    pub fn empty_line(&mut self) {
        self.hard_line();
        self.ops.push(Op::EmptyLine);
    }

    /// Opens a group, whose lines all break unless it fits on one.
    pub fn begin(&mut self) {
        self.open_groups.push(OpenGroup { begin: self.ops.len(), columns_before: self.columns });
        self.ops.push(Op::Begin { is_broken: false });
    }

    pub fn end(&mut self) {
        self.ops.push(Op::End);
        let begin = self.open_groups.pop().map(|group| self.ops[group.begin]);
        if matches!(begin, Some(Op::Begin { is_broken: true })) {
            self.break_group();
        }
    }

    /// Breaks the innermost group, and so every group around it.
    pub fn break_group(&mut self) {
        if let Some(group) = self.open_groups.last() {
            self.ops[group.begin] = Op::Begin { is_broken: true };
        }
    }

    #[inline]
    pub fn indent(&mut self) {
        self.ops.push(Op::Indent);
    }

    #[inline]
    pub fn dedent(&mut self) {
        self.ops.push(Op::Dedent);
    }

    /// Until [`Self::unalign`], lines start at the column that the text has reached here.
    pub fn align(&mut self) {
        self.ops.push(Op::Align);
    }

    pub fn unalign(&mut self) {
        self.ops.push(Op::Unalign);
    }
}
