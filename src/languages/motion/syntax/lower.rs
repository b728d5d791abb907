//! Turns tree-sitter's tree into the typed one, in one walk with a cursor.

use super::{Document, Item, Kind, errors};
use crate::engine::SyntaxErrors;
use crate::engine::slim_tree::{Tree, TreeCursor};
use crate::limits::{Limit, MAX_NESTING};
use crate::text::Span;

pub fn lower<'s>(
    text: &'s str,
    tree: &Tree,
    allows_parenthesisless: bool,
    errors: &mut SyntaxErrors,
) -> Document<'s> {
    let mut lowering =
        Lowering { text, cursor: tree.walk(), comments: Vec::new(), errors, is_cut_off: false };
    let mut items = lowering.children(None, 0);
    let comments = lowering.comments;
    if let Some(first) = items.iter().position(|item| item.kind != Kind::List) {
        let children = items.split_off(first);
        let span = children.iter().fold(children[0].span, |span, child| span.to(child.span));
        // After another error, loose items are more likely its effect than a second mistake.
        if !allows_parenthesisless && errors.found.is_empty() {
            errors.report(errors::outside_list(&children[0]));
        }
        items.push(Item { kind: Kind::ImplicitList, span, raw: span.of(text), children });
    }
    Document { text, items, comments }
}

struct Lowering<'d, 's, 't> {
    text: &'s str,
    comments: Vec<Span>,
    errors: &'d mut SyntaxErrors,
    cursor: TreeCursor<'t>,
    /// Whether an error already explains the brackets that are open at the end.
    is_cut_off: bool,
}

impl<'s> Lowering<'_, 's, '_> {
    /// The items in the node under the cursor, whose first bracket is `opener`.
    fn children(&mut self, opener: Option<Span>, depth: usize) -> Vec<Item<'s>> {
        let text = self.text;
        let brackets = if opener.is_some() { 2 } else { 0 };
        let count = self.cursor.node().children().count().saturating_sub(brackets);
        let mut items: Vec<Item> = Vec::with_capacity(count);
        if !self.cursor.goto_first_child() {
            return items;
        }
        // A bare atom that is the node before this one.
        let mut bare: Option<Span> = None;
        loop {
            let node = self.cursor.node();
            let span = node.span();
            let item = self.item(node.kind(), span, opener, &items, depth);
            if item.is_some() && bare.is_some_and(|bare| bare.end() == span.start()) {
                self.errors.report(errors::unseparated(text, bare.unwrap_or(span), span));
            }
            bare = item.as_ref().filter(|item| item.is_atom() && !item.is_string()).map(|_| span);
            items.extend(item);
            if self.errors.has_stopped() || !self.cursor.goto_next_sibling() {
                self.cursor.goto_parent();
                return items;
            }
        }
    }

    fn item(
        &mut self,
        name: &str,
        span: Span,
        opener: Option<Span>,
        before: &[Item],
        depth: usize,
    ) -> Option<Item<'s>> {
        let text = self.text;
        let Some(kind) = kind_of(name) else {
            self.other_node(name, span, opener, before);
            return None;
        };
        if kind == Kind::Keyword && opener.is_some_and(|opener| opener.of(text) == "[") {
            self.errors.report(errors::keyword_in_array(span));
        }
        let mut item = Item { kind, span, raw: span.of(text), children: Vec::new() };
        if !item.is_atom() {
            let opener = Span::sized(span.start(), 1);
            if depth == MAX_NESTING {
                self.errors.stop(Limit::Nesting.at(opener));
                return None;
            }
            item.children = self.children(Some(opener), depth + 1);
        }
        Some(item)
    }

    fn other_node(&mut self, name: &str, span: Span, opener: Option<Span>, before: &[Item]) {
        let text = self.text;
        match (name, opener) {
            ("comment", _) => self.comments.push(span),
            ("invalid_atom", _) => self.errors.report(errors::invalid_atom(text, span)),
            ("stray_closer", _) => self.errors.report(errors::stray_closer(text, span, opener)),
            ("unclosed_string" | "unclosed_raw_string", _) => {
                self.is_cut_off = true;
                self.errors.report(errors::unclosed_string(text, span));
            }
            ("missing_closer", Some(opener)) if !self.is_cut_off => {
                self.errors.report(errors::unclosed_bracket(text, opener, before));
            }
            _ => {}
        }
    }
}

fn kind_of(name: &str) -> Option<Kind> {
    Some(match name {
        "list" => Kind::List,
        "array" => Kind::Array,
        "string" => Kind::String,
        "verbatim_string" => Kind::VerbatimString,
        "raw_string" => Kind::RawString,
        "operator" => Kind::Operator,
        "boolean" | "nil" => Kind::Constant,
        "character" => Kind::Character,
        "symbol" => Kind::Symbol,
        "member" => Kind::Member,
        "type" => Kind::Type,
        "keyword" => Kind::Keyword,
        "number" => Kind::Number,
        _ => return None,
    })
}
