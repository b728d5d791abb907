//! Turns tree-sitter's tree into the typed one, in one walk with a cursor.

use super::{Document, Kind, Node, errors};
use crate::diagnostic::Diagnostic;
use crate::engine::SyntaxErrors;
use crate::engine::slim_tree::{Tree, TreeCursor};
use crate::limits::{Limit, MAX_NESTING};
use crate::text::{BLANKS, Span, has_blank_line};

pub fn lower<'s>(text: &'s str, tree: &Tree, errors: &mut SyntaxErrors) -> Document<'s> {
    let mut lowering = Lowering { text, cursor: tree.walk(), errors, is_lost: false };
    let mut blocks: Vec<Node> = Vec::with_capacity(lowering.cursor.node().children().count());
    let mut has_more = lowering.cursor.goto_first_child();
    while has_more && !lowering.errors.has_stopped() {
        lowering.is_lost = false;
        let block = lowering.node(0);
        match blocks.last_mut() {
            Some(last) if continues_paragraph(text, last, &block) => {
                last.span = last.span.to(block.span);
                last.raw = last.span.of(text);
                last.children.extend(block.children);
            }
            _ => blocks.push(block),
        }
        has_more = lowering.cursor.goto_next_sibling();
    }
    blocks.retain(|block| !is_blank(block));

    Document { text, blocks }
}

fn is_blank(block: &Node) -> bool {
    block.kind == Kind::Prose && block.raw.trim_start_matches(BLANKS).is_empty()
}

fn continues_paragraph(text: &str, last: &Node, next: &Node) -> bool {
    [last, next].iter().all(|block| block.kind == Kind::Prose && !is_blank(block))
        && !has_blank_line(&text[last.span.end()..next.span.start()])
}

struct Lowering<'s, 't> {
    text: &'s str,
    cursor: TreeCursor<'t>,
    errors: &'t mut SyntaxErrors,
    /// Whether an error has left the rest of this directive without sense.
    is_lost: bool,
}

impl<'s> Lowering<'s, '_> {
    fn report(&mut self, error: Diagnostic) {
        if !self.is_lost {
            self.errors.report(error);
        }
    }

    fn node(&mut self, depth: usize) -> Node<'s> {
        let source = self.cursor.node();
        let kind = Kind::named(source.kind());
        let mut raw = &self.text[source.byte_range()];
        if !matches!(kind, Kind::Prose | Kind::Comment | Kind::Fence | Kind::TrailingText) {
            raw = raw.trim_end_matches(BLANKS);
        }
        let span = Span::sized(source.span().start(), raw.len());
        let mut node = Node { kind, span, raw, children: Vec::new() };
        let depth = depth + usize::from(matches!(kind, Kind::Array | Kind::Object));
        match kind {
            _ if depth > MAX_NESTING => {
                self.errors.stop(Limit::Nesting.at(Span::sized(span.start(), 1)));
            }
            Kind::Unclosed | Kind::UnclosedFence => {
                self.report(errors::unclosed(&node));
                self.is_lost = true;
            }
            Kind::BareWord => self.report(errors::bare_word(&node)),
            _ => self.children(&mut node, depth),
        }
        node
    }

    fn children(&mut self, parent: &mut Node<'s>, depth: usize) {
        if parent.kind != Kind::Prose {
            parent.children.reserve_exact(self.cursor.node().children().count());
        }
        if !self.cursor.goto_first_child() {
            return;
        }
        loop {
            let child = self.node(depth);
            if child.kind == Kind::Missing {
                if !self.is_lost {
                    self.report(errors::missing(self.text, parent, child.span.start()));
                }
                self.is_lost = true;
            }
            // References in prose are found like those in any other text.
            if parent.kind != Kind::Prose || child.kind == Kind::UnknownDirective {
                parent.children.push(child);
            }
            if self.errors.has_stopped() || !self.cursor.goto_next_sibling() {
                break;
            }
        }
        self.cursor.goto_parent();
        if let [.., comma, _] = &parent.children[..]
            && comma.is_mark(",")
            && parent.kind != Kind::Array
        {
            self.report(errors::trailing_comma(comma.span));
        }
    }
}
