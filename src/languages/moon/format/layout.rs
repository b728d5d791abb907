//! Lays a document out. No white space is ever put after a value that would take it in.

use crate::engine::Verbatim;

use crate::languages::moon::reference::{is_open_ended, takes_semicolon};
use crate::languages::moon::syntax::{Document, Entry, Kind, Piece};
use crate::options::FormatOptions;
use crate::pretty::Layout;
use crate::text::{Span, blanks_before, has_blank_line, has_line_break};

pub fn print(
    document: &Document,
    verbatim: &Verbatim,
    options: &FormatOptions,
    line_break: &'static str,
) -> String {
    let layout = Layout::new(options, line_break, document.text.len());
    let mut builder = Builder { document, verbatim, line_break, layout };
    builder.sequence(&document.items, document.whole(), true);
    builder.layout.finish()
}

struct Builder<'d, 's> {
    document: &'d Document<'s>,
    verbatim: &'d Verbatim,
    line_break: &'static str,
    layout: Layout<'s>,
}

impl<'s> Builder<'_, 's> {
    /// Brackets with a line break directly between them get one entry a line.
    fn sequence(&mut self, entries: &[Entry<'s>], inside: Span, is_top: bool) {
        let text = self.document.text;
        let mut previous: Option<&Entry> = None;
        let (mut end, mut is_first) = (inside.start(), true);
        for piece in self.document.pieces(entries, inside) {
            let span = piece.span();
            let Some(gap) = text.get(end..span.start()) else { continue };
            let starts_line = has_line_break(gap) || (is_top && is_first);
            let before = previous.take();
            end = span.end();
            if let (Piece::Comment(_), false) = (piece, starts_line) {
                self.trailing_comment(span, before);
                continue;
            }
            let separator = match before {
                None => "",
                Some(entry) if is_open_ended(&entry.value) => "; ",
                Some(entry) if entry.name.is_some() && takes_semicolon(&entry.value) => "; ",
                Some(_) => " ",
            };
            self.guard_line_end(before);
            if starts_line {
                self.layout.break_group();
            }
            self.layout.line(separator, !is_first && has_blank_line(gap));
            is_first = false;
            match (self.verbatim.regions.get(&span.start()), piece) {
                (Some(&region), _) => {
                    end = region.end();
                    self.verbatim(region);
                }
                (None, Piece::Comment(_)) => self.layout.line_comment("", span.of(text).trim_end()),
                (None, Piece::Entry(entry)) => {
                    self.entry(entry);
                    previous = Some(entry);
                }
            }
        }
        self.guard_line_end(previous);
        if has_line_break(&text[end..inside.end()]) && end != inside.start() {
            self.layout.break_group();
        }
    }

    /// Editors strip blanks from the end of a line, so those that are data do not move there bare.
    /// Nor does a value move up to a carriage return, which the reference would take for a part of it.
    fn guard_line_end(&mut self, entry: Option<&Entry>) {
        let Some(Entry { value, .. }) = entry else { return };
        let after = &self.document.text[value.span.end()..];
        let is_padded = value.kind == Kind::Bare && value.raw.ends_with(char::is_whitespace);
        let meets_return = self.line_break.starts_with('\r') && !after.starts_with('\r');
        if (is_padded && after.starts_with([';', ']', '}']))
            || (meets_return && is_open_ended(value))
        {
            self.layout.if_broken(";");
        }
    }

    fn trailing_comment(&mut self, comment: Span, entry: Option<&Entry>) {
        let gap = match entry.filter(|entry| is_open_ended(&entry.value)) {
            Some(entry) if entry.semicolon.is_some() => "; ",
            Some(_) => "",
            None => " ",
        };
        self.layout.line_comment(gap, comment.of(self.document.text).trim_end());
    }

    fn verbatim(&mut self, region: Span) {
        let text = self.document.text;
        if has_line_break(region.of(text)) {
            let start = region.start() - blanks_before(text, region.start()).len();
            self.layout.verbatim_lines(&text[start..region.end()]);
        } else {
            self.layout.text(region.of(text));
            self.layout.hard_line();
        }
    }

    fn entry(&mut self, Entry { name, value, .. }: &Entry<'s>) {
        if let Some(name) = name {
            self.layout.text(name.raw);
            self.layout.text(": ");
        }
        let Some(inside) = value.inside() else { return self.layout.text(value.raw) };
        self.layout.begin();
        self.layout.text(&value.raw[..1]);
        if !inside.of(self.document.text).trim_start().is_empty() {
            self.layout.indent();
            self.sequence(&value.entries, inside, false);
            self.layout.dedent();
            self.layout.line("", false);
        }
        self.layout.text(&value.raw[value.raw.len() - 1..]);
        self.layout.end();
    }
}
