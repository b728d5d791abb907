//! Layout documents and their printer, after Wadler and Lindig. Knows no language.
//!
//! A document is a flat list of operations, so neither building nor printing one recurses.
//! They are printed as soon as their line breaks are settled, so a huge list is never held whole.

mod printer;

use printer::Printer;

use crate::options::FormatOptions;

const MIN_OPS_AT_ONCE: usize = 1024;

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
    Gap(&'static str),
    /// A sign that only a broken group has.
    IfBroken(&'static str),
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
pub struct Layout<'t> {
    printer: Printer,
    ops: Vec<Op<'t>>,
    open_groups: Vec<OpenGroup>,
    /// No more than all the text so far would take on one line.
    columns: usize,
}

struct OpenGroup {
    /// The index of its `Begin`.
    begin: usize,
    columns_before: usize,
}

impl<'t> Layout<'t> {
    /// For a text of about `capacity` bytes.
    pub fn new(options: &FormatOptions, line_break: &'static str, capacity: usize) -> Self {
        let printer = Printer::new(options, line_break, capacity);
        Self { printer, ops: Vec::new(), open_groups: Vec::new(), columns: 0 }
    }

    /// The whole text.
    pub fn finish(mut self) -> String {
        self.printer.print(&self.ops);
        self.printer.finish()
    }

    /// Prints all so far if the open groups are already too wide for a line. A line must follow.
    #[inline]
    fn print_if_settled(&mut self) {
        let may_fit =
            |group: &OpenGroup| self.columns - group.columns_before <= self.printer.line_width;
        if self.ops.len() < MIN_OPS_AT_ONCE || self.open_groups.last().is_some_and(may_fit) {
            return;
        }
        for group in self.open_groups.drain(..) {
            self.ops[group.begin] = Op::Begin { is_broken: true };
        }
        self.printer.print(&self.ops);
        self.ops.clear();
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
    pub fn gap(&mut self, blanks: &'static str) {
        self.ops.push(Op::Gap(blanks));
    }

    pub fn if_broken(&mut self, text: &'static str) {
        self.ops.push(Op::IfBroken(text));
    }

    #[inline]
    pub fn line(&mut self, flat: &'static str, blank_after: bool) {
        self.print_if_settled();
        self.ops.push(Op::Line { flat, blank_after });
    }

    /// A space, or a line break if the text up to the next line would not fit.
    pub fn line_if_full(&mut self) {
        self.print_if_settled();
        let line = Op::Line { flat: " ", blank_after: false };
        self.ops.extend([Op::Begin { is_broken: false }, line, Op::End]);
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

#[cfg(test)]
mod tests {
    use super::*;

    fn list(layout: &mut Layout, random: &mut fastrand::Rng, depth: usize) {
        layout.begin();
        layout.text("[");
        layout.indent();
        for _ in 0..if random.u8(..10) == 0 { 80 } else { random.usize(..4) } {
            match random.u8(..20) {
                0 => layout.line_comment(" ", "# note"),
                1..5 => layout.line_if_full(),
                _ => layout.line(" ", false),
            }
            match depth > 0 && random.bool() {
                true => list(layout, random, depth - 1),
                false => layout.text(["a", "é", "a longer word"][random.usize(..3)]),
            }
        }
        layout.if_broken(",");
        layout.dedent();
        layout.line("", false);
        layout.text("]");
        layout.end();
    }

    #[test]
    fn printing_early_changes_nothing() {
        let (options, mut printed_early) = (FormatOptions::default(), 0);
        for seed in 0..200 {
            let mut early = Layout::new(&options, "\n", 0);
            list(&mut early, &mut fastrand::Rng::with_seed(seed), 3);
            // No group is too wide for this one, so it holds all its operations.
            let mut late = Layout::new(&options, "\n", 0);
            late.printer.line_width = usize::MAX;
            list(&mut late, &mut fastrand::Rng::with_seed(seed), 3);
            late.printer.line_width = options.line_width;
            printed_early += usize::from(early.ops.len() < late.ops.len());
            assert_eq!(early.finish(), late.finish(), "seed {seed}");
        }
        assert!(printed_early > 10, "{printed_early}");
    }
}
