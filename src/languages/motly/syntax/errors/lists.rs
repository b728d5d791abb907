//! Mistakes in the shape of documents, blocks and arrays.

use super::SlipKind;
use super::reader::Reader;
use crate::diagnostic::Diagnostic;
use crate::languages::motly::syntax::slips;
use crate::limits::{Limit, MAX_NESTING};
use crate::text::{Edit, Span, line_end, skip_blanks, starts_line};

impl Reader<'_> {
    pub fn document(&mut self) {
        loop {
            self.skip_separators();
            match self.peek() {
                None => return,
                Some(closer @ ('}' | ']')) => self.stray_closer(closer),
                Some(_) => self.read_item(Self::statement),
            }
        }
    }

    fn skip_separators(&mut self) {
        loop {
            self.skip_trivia();
            if self.sees(";") {
                let error = Diagnostic::new(self.here(), "a statement does not end with `;`");
                let edit = Edit::replace(
                    self.here(),
                    if self.text[self.at + 1..].starts_with(['\r', '\n']) { "" } else { " " },
                );
                self.at += 1;
                self.open_phrase = None;
                let error = error
                    .with_help("remove it: a line break, a space or a comma separates statements");
                self.report_own(SlipKind::Other, error.with_unsafe_fix("remove the `;`", [edit]));
            } else if !self.eat(",") {
                return;
            }
        }
    }

    fn stray_closer(&mut self, closer: char) {
        let span = self.here();
        self.at += 1;
        let opener = if closer == '}' { '{' } else { '[' };
        let error = Diagnostic::new(span, format!("this `{closer}` closes nothing"))
            .with_help(format!("remove it, or add the `{opener}` that it belongs to"));
        self.report_own(SlipKind::Other, error);
    }

    pub fn block(&mut self) {
        if self.skip_json() {
            return;
        }
        self.item.block_start = Some(self.at);
        self.bracketed('}', |reader| reader.skip_separators(), |reader| reader.statement());
    }

    pub fn array(&mut self) {
        let first_error = self.errors.found.len();
        // The end of the last element, while it still lacks its comma.
        let needs_comma: std::cell::Cell<Option<usize>> = None.into();
        let skip_gap = |reader: &mut Self| loop {
            if reader.colour_element() {
                needs_comma.set(Some(reader.at));
                continue;
            }
            reader.skip_trivia();
            let span = reader.here();
            if reader.eat(";") {
                needs_comma.set(None);
                reader.report_own(
                    SlipKind::Other,
                    Diagnostic::new(span, "`;` does not separate array elements")
                        .suggesting("use a comma", ","),
                );
            } else if !reader.eat(",") {
                return;
            } else if needs_comma.take().is_none() {
                let error = Diagnostic::new(span, "no array element stands before this comma")
                    .with_help("remove the comma, or write `@none` for an empty element");
                reader.report_own(SlipKind::Other, error);
            }
        };
        let is_closed = self.bracketed(']', skip_gap, |reader| {
            reader.element(needs_comma.get());
            needs_comma.set(Some(reader.at));
        });
        if !is_closed {
            // What followed the missing `]` was never meant as elements.
            let slips = &mut self.errors.found;
            let inside = slips.split_off(first_error.min(slips.len()));
            slips.extend(inside.into_iter().filter(|slip| {
                !matches!(slip.kind, SlipKind::MissingComma | SlipKind::StatementInArray)
            }));
        }
    }

    /// Reads `#fff` as an element rather than as a comment that hides the rest of the array.
    fn colour_element(&mut self) -> bool {
        let start = self.text.len() - self.rest().trim_start_matches(super::reader::is_space).len();
        if !self.text[start..].starts_with('#') {
            return false;
        }
        let comment = Span::sized(start, line_end(self.ahead(start), 0));
        let hides_closer = comment.of(self.text).contains(']') && !starts_line(self.text, start);
        let colour = match hides_closer {
            true => slips::value_in_comment(self.text, comment, true),
            false => slips::colour_in_array(self.text, comment),
        };
        let Some(colour) = colour else { return false };
        self.at = colour.end();
        self.unquoted_value(colour.start());
        true
    }

    fn element(&mut self, previous_end: Option<usize>) {
        let start = self.at;
        if self.key_and_operator_at(start) {
            let key = Span::new(start, self.path_end(start).unwrap_or(start));
            let error = Diagnostic::new(key, "an array holds values, not statements")
                .with_help("put braces around the element: `[{ key = value }]`");
            self.report_slip(SlipKind::StatementInArray, None, error);
            while self.key_and_operator_at(self.at) {
                let before = self.at;
                self.statement();
                let next = skip_blanks(self.text, self.at);
                if self.at == before || !self.key_and_operator_at(next) {
                    break;
                }
                self.at = next;
            }
            // Its keys and blocks are no part of the element.
            return self.item = Default::default();
        }
        if let Some(end) = previous_end {
            let error =
                Diagnostic::new(self.here(), "a comma is missing between these array elements")
                    .labelled("a `,` must come before this");
            self.report_slip(
                SlipKind::MissingComma,
                None,
                match self.text[..end].ends_with(">>>") {
                    true => error
                        .with_help("put the `,` on the line after `>>>`")
                        .with_unsafe_fix("add a comma", [Edit::insert(start, ", ")]),
                    false => error
                        .with_help("add `,` after the previous element")
                        .with_unsafe_fix("add a comma", [Edit::insert(end, ",")]),
                },
            );
        }
        if self.sees("{") {
            return self.block();
        }
        self.value(true);
        self.optional_block();
    }

    /// Reads a block if one is next; otherwise stays put.
    pub fn optional_block(&mut self) {
        let mut next = self.rest().trim_start_matches(super::reader::is_space);
        while next.starts_with('#') {
            next = next[line_end(next, 0)..].trim_start_matches(super::reader::is_space);
        }
        if next.starts_with('{') {
            self.skip_trivia();
            self.block();
        }
    }

    /// Reads from an opener to its closer, and says whether there was one.
    fn bracketed(
        &mut self,
        closer: char,
        skip_gap: impl Fn(&mut Self),
        mut read_item: impl FnMut(&mut Self),
    ) -> bool {
        let opener = self.here();
        if self.closers.len() == MAX_NESTING {
            self.stop_at_limit(Limit::Nesting, opener);
            return true;
        }
        let opener_indent = self.line_indent;
        self.at += 1;
        self.open_phrase = None;
        self.closers.push(closer);
        let is_closed = loop {
            skip_gap(self);
            let Some(next) = self.peek() else { break false };
            let is_outdented = self.line_indent < opener_indent + usize::from(next != closer);
            if self.trusts_indentation && is_outdented && starts_line(self.text, self.at) {
                break false;
            }
            match next {
                _ if next == closer => break true,
                '}' | ']' if self.closers.contains(&next) => break false,
                '}' | ']' => {
                    let message = format!("`{next}` cannot close `{}`", opener.of(self.text));
                    let error =
                        Diagnostic::new(self.here(), message).with_related(opener, "opened here");
                    let error = error.with_help(format!("write `{closer}`"));
                    self.report_slip(SlipKind::WrongCloser(closer), Some(self.here()), error);
                    break true;
                }
                _ => self.read_item(&mut read_item),
            }
        };
        self.closers.pop();
        self.open_phrase = None;
        if is_closed {
            self.at = self.here().end();
        } else {
            self.unclosed(opener, closer);
        }
        is_closed
    }

    fn unclosed(&mut self, opener: Span, closer: char) {
        self.met_unclosed_bracket = true;
        let mut error =
            Diagnostic::new(opener, format!("this `{}` is never closed", opener.of(self.text)))
                .with_help(format!("add the `{closer}` that closes it"));
        if self.peek().is_some() {
            error = error
                .with_related(self.here(), format!("the `{closer}` probably belongs before this"));
        }
        // The opener lies before any echo that is being hidden.
        let quiet_until = self.quiet_until;
        if quiet_until != usize::MAX {
            self.quiet_until = 0;
            let before = self.peek().map(|_| self.at);
            self.report_slip(SlipKind::Unclosed { closer, before }, Some(opener), error);
            self.quiet_until = self.quiet_until.max(quiet_until);
        }
    }
}
