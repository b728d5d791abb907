//! Lays out the directives of a Meld text, and leaves every other byte alone.

use super::syntax::{Document, Kind, Node};
use crate::engine::{Token, Verbatim};
use crate::options::FormatOptions;
use crate::pretty::Layout;
use crate::text::{self, Edit, Span, apply_edits, has_blank_line, has_line_break};

pub fn print(document: &Document, verbatim: &Verbatim, options: &FormatOptions) -> String {
    let text = document.text;
    let mut frozen = frozen_spans(document, verbatim).into_iter().peekable();
    let mut edits = Vec::new();
    for directive in document.directives() {
        let start = directive.span.start();
        while frozen.next_if(|span| span.end() <= start).is_some() {}
        if !frozen.peek().is_some_and(|span| span.contains(start)) {
            edits.push(Edit::replace(extent(text, directive), lay_out(text, directive, options)));
        }
    }
    apply_edits(text, &edits)
}

/// The spans in which a directive stays as typed, in order.
fn frozen_spans(document: &Document, verbatim: &Verbatim) -> Vec<Span> {
    let mut spans: Vec<Span> = verbatim.spans().collect();
    // From such a quote on, Meld's reader takes directives for the text of a command.
    let runaway = document.runaway_quotes().first().and_then(|quote| {
        document.directives().find(|directive| directive.span.contains(quote.start()))
    });
    spans.extend(runaway.map(|directive| Span::new(directive.span.start(), document.text.len())));
    spans.sort_unstable();
    spans
}

/// A directive, with the blanks after it if they end its line.
fn extent(text: &str, directive: &Node) -> Span {
    let end = text::skip_blanks(text, directive.span.end());
    let ends_line = end == text.len() || text::line_break_at(text, end).is_some();
    if ends_line { Span::new(directive.span.start(), end) } else { directive.span }
}

/// The tokens, and then every byte outside the directives.
pub fn tokens<'s>(document: &Document<'s>, keep: &mut impl FnMut(Token<'s>)) {
    for (node, raw) in document.tokens() {
        keep(Token::new(node.span, node.kind as u16, raw));
    }
    let (text, mut end) = (document.text, 0);
    for span in document.directives().map(|it| extent(text, it)).chain([Span::empty(text.len())]) {
        keep(Token::typed(Span::new(end, span.start()), Kind::Prose as u16, text));
        end = span.end();
    }
}

fn lay_out(text: &str, directive: &Node, options: &FormatOptions) -> String {
    // The prose keeps its line endings, so a directive follows its own line, not the settings.
    let line_break = text::line_break_at(text, text::line_end(text, directive.span.end()))
        .unwrap_or_else(|| text::first_line_break(text));
    let layout = Layout::new(options, line_break, directive.raw.len() + 16);
    let mut builder = Builder { text, options, layout };
    builder.node(directive);
    let mut printed = builder.layout.finish();
    printed.truncate(printed.len() - line_break.len());
    printed
}

struct Builder<'s> {
    text: &'s str,
    options: &'s FormatOptions,
    layout: Layout<'s>,
}

impl<'s> Builder<'s> {
    fn node(&mut self, node: &Node<'s>) {
        // Meld's reader takes all from `++` on for prose, where every blank counts.
        if node.children.is_empty() || node.kind == Kind::Concatenation {
            return self.layout.text(node.raw);
        }
        if node.is_list() {
            return self.list(node);
        }
        for (index, child) in node.children.iter().enumerate() {
            let is_attached = matches!(child.kind, Kind::Field | Kind::Parameters)
                || (node.kind == Kind::Pair && child.is_mark(":"));
            if index > 0 && !is_attached {
                self.layout.text(" ");
            }
            self.node(child);
        }
    }

    fn list(&mut self, list: &Node<'s>) {
        let [opener, .., closer] = &list.children[..] else { return self.layout.text(list.raw) };
        self.layout.text(opener.raw);
        if !matches!(list.kind, Kind::Array | Kind::Object) {
            for (index, item) in list.items().enumerate() {
                self.layout.text(if index > 0 { ", " } else { "" });
                self.node(item);
            }
        } else if list.items().next().is_some() {
            self.data_items(list, opener.span.end());
        }
        self.layout.text(closer.raw);
    }

    fn data_items(&mut self, list: &Node<'s>, start: usize) {
        let padding = if list.kind == Kind::Object { " " } else { "" };
        self.layout.begin();
        self.layout.indent();
        let mut end = start;
        for item in list.items() {
            let gap = &self.text[end..item.span.start()];
            if end > start {
                self.layout.text(",");
                self.layout.line(" ", has_blank_line(gap));
            } else if has_line_break(gap) {
                self.layout.hard_line();
            } else {
                self.layout.line(padding, false);
            }
            self.node(item);
            end = item.span.end();
        }
        if list.kind == Kind::Array && self.options.trailing_comma {
            self.layout.if_broken(",");
        }
        self.layout.dedent();
        self.layout.line(padding, false);
        self.layout.end();
    }
}
