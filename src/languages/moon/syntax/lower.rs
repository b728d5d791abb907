//! Turns tree-sitter's tree into the typed one, in one walk with a cursor.

use super::{Document, Entry, Kind, Name, Value, errors, literal};
use crate::diagnostic::Diagnostic;
use crate::engine::SyntaxErrors;
use crate::engine::slim_tree::{Node, Tree, TreeCursor};
use crate::limits::{Limit, MAX_NESTING};
use crate::text::{Span, line_end};

pub fn lower<'s>(text: &'s str, tree: &Tree, errors: &mut SyntaxErrors) -> Document<'s> {
    let mut lowering = Lowering {
        text,
        cursor: tree.walk(),
        comments: Vec::new(),
        errors,
        quiet_until: 0,
        depth: 0,
    };
    let items = lowering.entries(None, false);
    Document { text, items, comments: lowering.comments }
}

struct Lowering<'s, 't> {
    text: &'s str,
    cursor: TreeCursor<'t>,
    comments: Vec<Span>,
    errors: &'t mut SyntaxErrors,
    /// Errors that start before this offset are echoes of an earlier one.
    quiet_until: usize,
    depth: usize,
}

impl<'s, 't> Lowering<'s, 't> {
    /// Reports a fault in `node`, and no other on the line where that ends.
    fn report(&mut self, node: Span, error: impl FnOnce() -> Diagnostic) {
        if node.start() >= self.quiet_until {
            self.errors.report(error());
        }
        if node.end() >= self.quiet_until {
            self.quiet_until = line_end(self.text, node.end()) + 1;
        }
    }

    /// What follows was read on the wrong side of a bracket, quote or heredoc, so it is guesswork.
    fn give_up(&mut self) {
        self.quiet_until = usize::MAX;
    }

    fn malformed(&mut self, span: Span, name: Option<Name>, previous: Option<&Entry>) {
        let text = self.text;
        self.report(span, || errors::malformed(text, span, name, previous));
        if span.end() == text.len() || span.of(text).starts_with("<<") {
            self.give_up();
        }
    }

    /// Visits each child that is no comment.
    fn children(&mut self, mut visit: impl FnMut(&mut Self, Node<'t>)) {
        if !self.cursor.goto_first_child() {
            return;
        }
        loop {
            match self.cursor.node() {
                node if node.is_extra() => self.comments.push(node.span()),
                node => visit(self, node),
            }
            if self.errors.has_stopped() || !self.cursor.goto_next_sibling() {
                self.cursor.goto_parent();
                return;
            }
        }
    }

    fn entries(&mut self, opener: Option<Span>, is_unclosed: bool) -> Vec<Entry<'s>> {
        let text = self.text;
        let is_unclosed_list = is_unclosed && opener.is_some_and(|opener| opener.of(text) == "[");
        let is_entry = |node: &Node| matches!(node.kind(), "item" | "element");
        let mut entries: Vec<Entry> =
            Vec::with_capacity(self.cursor.node().children().filter(is_entry).count());
        self.children(|this, node| {
            let span = node.span();
            let is_closer = matches!(span.of(text), "]" | "}");
            match node.kind() {
                "item" | "element" => entries.extend(this.entry(node)),
                "unclosed" if this.quiet_until < usize::MAX => {
                    this.errors.report(errors::unclosed(text, opener.unwrap_or_default()));
                    this.give_up();
                }
                "unexpected"
                    if node.children().next().is_some_and(|it| it.kind() == "malformed") =>
                {
                    this.malformed(span, None, entries.last());
                }
                // What follows a missing `]` was never meant as elements.
                "unexpected" if is_closer || !is_unclosed_list => {
                    this.report(span, || errors::unexpected(text, span, opener, entries.last()));
                    if is_closer && is_unclosed {
                        this.give_up();
                    }
                }
                _ => {}
            }
        });
        entries
    }

    fn entry(&mut self, node: Node) -> Option<Entry<'s>> {
        let (mut name, mut value, mut semicolon, mut is_malformed) = (None, None, None, false);
        let (text, is_item) = (self.text, node.kind() == "item");
        self.children(|this, node| {
            let span = node.span();
            match node.kind() {
                ":" => {}
                ";" => semicolon = Some(span),
                "malformed" => {
                    is_malformed = true;
                    this.malformed(span, name, None);
                }
                kind if is_item && name.is_none() => {
                    if kind == "variable" && this.depth > 0 {
                        this.report(span, || errors::hidden_in_object(span));
                    }
                    name = Some(Name { span, raw: span.of(this.text) });
                }
                _ => value = Some(this.value(node)),
            }
        });
        if value.is_none() && !is_malformed {
            self.report(node.span(), || errors::no_value(text, node.span()));
        }
        let value: Value = value?;
        let span = Span::new(node.span().start(), semicolon.unwrap_or(value.span).end());
        Some(Entry { span, name, value, semicolon })
    }

    fn value(&mut self, node: Node) -> Value<'s> {
        let (span, raw) = (node.span(), node.span().of(self.text));
        let kind = match node.kind() {
            "list" => Kind::List,
            "object" => Kind::Object,
            "string" => Kind::Quoted,
            "heredoc" => Kind::Heredoc,
            "boolean" => Kind::Boolean,
            "integer" | "float" => Kind::Number,
            "complex" => Kind::Complex,
            "duration" => Kind::Duration,
            "variable" => Kind::Variable,
            _ => Kind::Bare,
        };
        let mut entries = Vec::new();
        match kind {
            Kind::List | Kind::Object if self.depth == MAX_NESTING => {
                self.errors.stop(Limit::Nesting.at(Span::sized(span.start(), 1)));
            }
            Kind::List | Kind::Object => {
                let last = node.children().last();
                let is_unclosed = last.is_some_and(|last| last.kind() == "unclosed");
                self.depth += 1;
                entries = self.entries(Some(Span::sized(span.start(), 1)), is_unclosed);
                self.depth -= 1;
            }
            Kind::Number if literal::number(raw).is_none() => {
                self.report(span, || errors::too_large(span))
            }
            Kind::Complex => self.check_complex(span),
            _ => {}
        }
        Value { span, raw, kind, entries }
    }

    /// A sign joins the two parts, and only they have one.
    fn check_complex(&mut self, span: Span) {
        let (mut has_real_part, mut is_joined) = (false, false);
        self.children(|this, part| match part.kind() {
            "imaginary" => is_joined = part.span().of(this.text).starts_with(['+', '-']),
            _ => has_real_part = true,
        });
        if has_real_part != is_joined || span.of(self.text).contains('#') {
            self.report(span, || errors::complex(span));
        }
    }
}
