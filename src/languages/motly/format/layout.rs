//! Turns the typed tree into a layout document.
//!
//! Comments are taken from one ordered queue as the tokens go by. So each one is printed once,
//! between the same two tokens as before.

use crate::engine::Verbatim;
use crate::languages::motly::syntax::heredoc::Heredoc;
use crate::languages::motly::syntax::{
    Document, Kind, Statement, Value, ValueKind, run_span, runs, slips,
};
use crate::options::FormatOptions;
use crate::pretty::Layout;
use crate::text::{self, BLANKS, Span, blanks_before, has_blank_line, has_line_break};

const COMMENT_GAP: &str = "  ";

#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    Document,
    Block,
    Array,
}

pub fn print(
    document: &Document,
    verbatim: &Verbatim,
    options: &FormatOptions,
    line_break: &'static str,
) -> String {
    let mut builder = Builder {
        text: document.text,
        comments: &document.comments,
        trailing_comma: options.trailing_comma,
        verbatim,
        layout: Layout::new(options, line_break, document.text.len() + 64),
    };

    builder.keep_hashbang_off_first_line(document);
    builder.items(List::Document, &document.statements, Span::new(0, document.text.len()));
    builder.layout.finish()
}

struct Builder<'s, 'd> {
    text: &'s str,
    /// The comments that are not yet printed.
    comments: &'d [Span],
    trailing_comma: bool,
    verbatim: &'d Verbatim,
    layout: Layout<'s>,
}

/// How far a list has been printed.
struct Progress {
    end: usize,
    is_empty: bool,
}

impl<'s> Builder<'s, '_> {
    /// Moving such a comment to the very start would make it a directive.
    fn keep_hashbang_off_first_line(&mut self, document: &Document) {
        let Some(&comment) = document.comments.first() else { return };
        let before = &self.text[text::content_start(self.text)..comment.start()];
        let comes_first =
            document.statements.first().is_none_or(|first| first.span.start() > comment.start());
        if comes_first && !before.is_empty() && comment.of(self.text).starts_with("#!") {
            self.layout.empty_line();
        }
    }

    fn next_comment_before(&mut self, offset: usize) -> Option<Span> {
        let (&comment, rest) =
            self.comments.split_first().filter(|(comment, _)| comment.start() < offset)?;
        self.comments = rest;
        Some(comment)
    }

    /// Forgets the comments in text that is printed as typed.
    fn drop_comments_before(&mut self, offset: usize) {
        while self.next_comment_before(offset).is_some() {}
    }

    fn comment(&mut self, gap: &'s str, comment: Span) {
        self.layout.line_comment(gap, comment.of(self.text).trim_end_matches(BLANKS));
    }

    /// Prints a list's statements and comments. `inside` runs between its brackets.
    fn items(&mut self, list: List, statements: &'s [Statement<'s>], inside: Span) {
        let mut progress = Progress { end: inside.start(), is_empty: true };
        let mut runs = runs(statements).peekable();
        while let Some(run) = runs.next() {
            let span = run_span(run);
            self.comments_between_items(list, &mut progress, span.start());
            let is_last = runs.peek().is_none();
            let comma = run[0].punctuation().filter(|_| list == List::Array);
            if span.start() < progress.end {
                // Printed with its `fmt-off` region, which may have ended before its comma.
                if comma.is_some_and(|comma| comma.start() >= progress.end) && !is_last {
                    self.layout.text(",");
                }
                continue;
            }
            self.separator(list, &mut progress, span);
            self.run(run);
            if comma.is_some_and(|comma| self.is_in_next_frozen_region(comma)) {
                continue;
            }
            if list == List::Array && !is_last {
                self.layout.text(",");
            } else if list == List::Array && self.trailing_comma && !ends_with_heredoc_line(run) {
                self.layout.if_broken(",");
            }
        }
        self.comments_between_items(list, &mut progress, inside.end());
    }

    fn is_in_next_frozen_region(&self, comma: Span) -> bool {
        let mut before = self.comments.iter().take_while(|comment| comment.start() < comma.start());
        before.any(|comment| {
            self.verbatim
                .regions
                .get(&comment.start())
                .is_some_and(|region| region.contains(comma.start()))
        })
    }

    fn separator(&mut self, list: List, progress: &mut Progress, item: Span) {
        let flat = match (list, progress.is_empty) {
            (List::Array, true) => "",
            (List::Array, false) | (_, true) => " ",
            (_, false) => "  ",
        };
        self.layout.line(
            flat,
            !progress.is_empty && has_blank_line(&self.text[progress.end..item.start()]),
        );
        *progress = Progress { end: item.end(), is_empty: false };
    }

    fn comments_between_items(&mut self, list: List, progress: &mut Progress, until: usize) {
        while let Some(comment) = self.next_comment_before(until) {
            let has_code_before = list != List::Document || !progress.is_empty;
            if has_code_before && !has_line_break(&self.text[progress.end..comment.start()]) {
                self.comment(COMMENT_GAP, comment);
                progress.end = comment.end();
            } else if let Some(&region) = self.verbatim.regions.get(&comment.start()) {
                self.separator(list, progress, region);
                let start = region.start() - blanks_before(self.text, region.start()).len();
                self.layout.verbatim_lines(self.text[start..region.end()].trim_end_matches(BLANKS));
                self.drop_comments_before(region.end());
            } else {
                self.separator(list, progress, comment);
                self.comment("", comment);
            }
        }
    }

    /// Prints a statement, and as typed whatever runs on from it, so that lint still sees the slip.
    fn run(&mut self, run: &'s [Statement<'s>]) {
        let Some(first) = run.first() else { return };
        let span = run_span(run);
        if self.verbatim.skipped.contains_key(&span.start()) {
            self.layout.text(span.of(self.text));
            self.drop_comments_before(span.end());
            if ends_with_heredoc_line(run) {
                self.layout.hard_line();
            }
            return;
        }
        self.statement(first);
        if run.len() > 1 {
            self.layout.text(&self.text[first.span.end()..span.end()]);
        }
    }

    fn statement(&mut self, statement: &'s Statement<'s>) {
        let mut end = statement.span.start();
        match statement.kind {
            Kind::Flag | Kind::Delete | Kind::Clear => {
                return self.layout.text(statement.span.of(self.text));
            }
            Kind::Element => {}
            Kind::Assign | Kind::Redefine | Kind::Replace | Kind::Merge => {
                end = statement.name_span().end();
                self.layout.text(statement.name_span().of(self.text));
                if let Some(operator) = statement.punctuation() {
                    self.comments_inside(end, operator.start(), COMMENT_GAP);
                    if statement.kind != Kind::Replace {
                        self.layout.gap(" ");
                    }
                    self.layout.text(operator.of(self.text));
                    end = operator.end();
                }
            }
        }
        if let Some(value) = statement.value() {
            self.value_after(end, statement, value);
            end = value.span.end();
        }
        if let Some(block) = statement.block() {
            if end > statement.span.start() {
                self.comments_inside(end, block.span.start(), COMMENT_GAP);
                self.layout.gap(" ");
            }
            self.bracketed(List::Block, block.statements, block.span);
        }
    }

    /// Prints the comments between two tokens of one statement.
    fn comments_inside(&mut self, mut end: usize, until: usize, trailing_gap: &'s str) {
        while let Some(comment) = self.next_comment_before(until) {
            if has_line_break(&self.text[end..comment.start()]) {
                self.layout.hard_line();
            }
            self.comment(trailing_gap, comment);
            end = comment.end();
        }
    }

    fn value_after(&mut self, end: usize, statement: &'s Statement<'s>, value: Value<'s>) {
        if statement.kind == Kind::Element {
            return self.value(value);
        }
        let is_continued =
            self.comments.first().is_some_and(|comment| comment.start() < value.span.start());
        if slips::takes_next_key(self.text, statement) {
            // Joining or indenting the line would hide the slip from lint.
            self.comments_inside(end, value.span.start(), COMMENT_GAP);
            self.layout.hard_line();
            self.value(value);
        } else if !is_continued {
            self.layout.gap(" ");
            self.value(value);
        } else if slips::swallowed_value(self.text, statement).is_some() {
            self.comments_inside(end, value.span.start(), " ");
            self.value(value);
        } else {
            self.layout.indent();
            self.comments_inside(end, value.span.start(), COMMENT_GAP);
            self.value(value);
            self.layout.dedent();
        }
    }

    fn value(&mut self, value: Value<'s>) {
        match value.kind {
            ValueKind::Array(elements) => self.bracketed(List::Array, elements, value.span),
            ValueKind::Heredoc => self.heredoc(value.raw),
            _ => {
                self.layout.text(value.raw);
                self.drop_comments_before(value.span.end());
            }
        }
    }

    fn heredoc(&mut self, raw: &'s str) {
        let heredoc = Heredoc::new(raw);
        if heredoc.can_be_reindented() {
            let baseline = heredoc.baseline();
            self.layout.text("<<<");
            self.layout.indent();
            for line in heredoc.lines() {
                if line.is_blank() {
                    self.layout.empty_line();
                } else {
                    self.layout.hard_line();
                    self.layout.text(line.dedented(baseline));
                }
            }
            self.layout.dedent();
            self.layout.hard_line();
            self.layout.text(">>>");
        } else {
            self.layout.text(raw);
        }
        if !heredoc.is_inline {
            self.layout.hard_line();
        }
    }

    fn bracketed(&mut self, list: List, statements: &'s [Statement<'s>], span: Span) {
        let inside = Span::new(span.start() + 1, span.end() - 1);
        let (opener, padding, closer) =
            if list == List::Array { ("[", "", "]") } else { ("{", " ", "}") };
        self.layout.text(opener);
        let has_comment =
            self.comments.first().is_some_and(|comment| comment.start() < inside.end());
        if !statements.is_empty() || has_comment {
            self.layout.begin();
            let before_first = &self.text[inside.start()
                ..statements.first().map_or(inside.end(), |first| first.span.start())];
            if has_comment || has_line_break(before_first) {
                self.layout.break_group();
            }
            self.layout.indent();
            self.items(list, statements, inside);
            self.layout.dedent();
            self.layout.line(padding, false);
            self.layout.text(closer);
            self.layout.end();
        } else {
            self.layout.text(closer);
        }
    }
}

fn ends_with_heredoc_line(run: &[Statement]) -> bool {
    let last_value = run.last().filter(|last| last.block().is_none()).and_then(|last| last.value());
    last_value.is_some_and(|value| {
        matches!(value.kind, ValueKind::Heredoc) && !Heredoc::new(value.raw).is_inline
    })
}
