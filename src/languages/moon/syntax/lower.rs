//! Turns tree-sitter's tree into the typed one, in one walk with a cursor.

use tree_sitter::{Node, Tree, TreeCursor};

use super::{Document, Entry, Kind, Name, Value, errors, literal};
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, MAX_NESTING};
use crate::text::Span;

type Lowered<T> = Result<T, Box<Diagnostic>>;

pub fn lower<'s>(text: &'s str, tree: &Tree) -> Lowered<Document<'s>> {
    let mut lowering = Lowering { text, cursor: tree.walk(), comments: Vec::new(), depth: 0 };
    let items = lowering.entries(None)?;
    Ok(Document { text, items, comments: lowering.comments })
}

fn span_of(node: Node) -> Span {
    Span::new(node.start_byte(), node.end_byte())
}

struct Lowering<'s, 't> {
    text: &'s str,
    cursor: TreeCursor<'t>,
    comments: Vec<Span>,
    depth: usize,
}

impl<'s, 't> Lowering<'s, 't> {
    /// Visits each child that is no comment.
    fn children(
        &mut self,
        mut visit: impl FnMut(&mut Self, Node<'t>) -> Lowered<()>,
    ) -> Lowered<()> {
        if !self.cursor.goto_first_child() {
            return Ok(());
        }
        loop {
            let node = self.cursor.node();
            if node.is_extra() {
                self.comments.push(span_of(node));
            } else {
                visit(self, node)?;
            }
            if !self.cursor.goto_next_sibling() {
                self.cursor.goto_parent();
                return Ok(());
            }
        }
    }

    fn entries(&mut self, opener: Option<Span>) -> Lowered<Vec<Entry<'s>>> {
        let mut entries: Vec<Entry> = Vec::new();
        self.children(|this, node| {
            match node.kind() {
                "item" | "element" => entries.push(this.entry(node)?),
                "unclosed" => return Err(errors::unclosed(this.text, opener.unwrap_or_default())),
                "unexpected" => {
                    let span = span_of(node);
                    return Err(match this.cursor.goto_first_child() {
                        true if this.cursor.node().kind() == "malformed" => {
                            errors::malformed(this.text, span, None, entries.last())
                        }
                        _ => errors::unexpected(this.text, span, opener, entries.last()),
                    });
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(entries)
    }

    fn entry(&mut self, node: Node) -> Lowered<Entry<'s>> {
        let (mut name, mut value, mut semicolon) = (None, None, None);
        let is_item = node.kind() == "item";
        self.children(|this, node| {
            let span = span_of(node);
            match node.kind() {
                ":" => {}
                ";" => semicolon = Some(span),
                "malformed" => return Err(errors::malformed(this.text, span, name, None)),
                "variable" if is_item && name.is_none() && this.depth > 0 => {
                    return Err(errors::hidden_in_object(span));
                }
                _ if is_item && name.is_none() => {
                    name = Some(Name { span, raw: span.of(this.text) })
                }
                _ => value = Some(this.value(node)?),
            }
            Ok(())
        })?;
        let value: Value = value.ok_or_else(|| errors::no_value(self.text, span_of(node)))?;
        let span = Span::new(node.start_byte(), semicolon.unwrap_or(value.span).end());
        Ok(Entry { span, name, value, semicolon })
    }

    fn value(&mut self, node: Node) -> Lowered<Value<'s>> {
        let (span, raw) = (span_of(node), span_of(node).of(self.text));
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
                return Err(Limit::Nesting.at(Span::sized(span.start(), 1)).into());
            }
            Kind::List | Kind::Object => {
                self.depth += 1;
                entries = self.entries(Some(Span::sized(span.start(), 1)))?;
                self.depth -= 1;
            }
            Kind::Number if literal::number(raw).is_none() => return Err(errors::too_large(span)),
            Kind::Complex => self.check_complex(span)?,
            _ => {}
        }
        Ok(Value { span, raw, kind, entries })
    }

    /// A sign joins the two parts, and only they have one.
    fn check_complex(&mut self, span: Span) -> Lowered<()> {
        let (mut has_real_part, mut is_joined) = (false, false);
        self.children(|this, part| {
            match part.kind() {
                "imaginary" => is_joined = span_of(part).of(this.text).starts_with(['+', '-']),
                _ => has_real_part = true,
            }
            Ok(())
        })?;
        match has_real_part == is_joined && !span.of(self.text).contains('#') {
            true => Ok(()),
            false => Err(errors::complex(span)),
        }
    }
}
