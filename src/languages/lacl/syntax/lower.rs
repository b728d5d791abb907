//! Turns tree-sitter's tree into lines, in one walk with a cursor and no recursion.

use super::blocks::{Blocks, LineKind};
use super::{Document, Line, Role, Term, TermKind, Token};
use crate::diagnostic::Diagnostic;
use crate::engine::SyntaxErrors;
use crate::engine::slim_tree::{Tree, TreeCursor};
use crate::limits::{Limit, MAX_NESTING};
use crate::text::{Span, has_line_break};

pub fn lower<'s>(text: &'s str, tree: &Tree, errors: &mut SyntaxErrors) -> Document<'s> {
    let mut blocks = Blocks::new(text, errors);
    let mut cursor = tree.walk();
    blocks.document.lines.reserve_exact(cursor.node().children().count());
    let mut has_node = cursor.goto_first_child();
    while has_node {
        let kind = match cursor.node().kind() {
            "section" => Some(LineKind::Section),
            "field" => Some(LineKind::Field),
            "item" => Some(LineKind::Item),
            "schema" => Some(LineKind::Schema),
            "template" => Some(LineKind::Template),
            "end" => Some(LineKind::End),
            "insert" => Some(LineKind::Insert),
            _ => None,
        };
        if let Some(kind) = kind {
            match statement(&mut cursor) {
                Ok((tokens, terms)) => blocks.add(kind, tokens, terms),
                Err(limit) => {
                    errors.stop(*limit);
                    return Document::default();
                }
            }
        } else {
            add_comment(text, &mut blocks.document.lines, cursor.node().span());
        }
        has_node = cursor.goto_next_sibling();
    }
    blocks.finish()
}

fn add_comment(text: &str, lines: &mut Vec<Line>, comment: Span) {
    match lines.last_mut() {
        Some(line) if !has_line_break(&text[line.span().end()..comment.start()]) => {
            line.comment = Some(comment);
        }
        _ => lines.push(Line { comment: Some(comment), ..Line::default() }),
    }
}

/// The tokens of the statement at the cursor, and the terms of its expression.
fn statement(cursor: &mut TreeCursor) -> Result<(Vec<Token>, Vec<Term>), Box<Diagnostic>> {
    let mut tokens = Vec::with_capacity(cursor.node().children().count());
    let (mut terms, mut operators) = (Vec::new(), Vec::new());
    let mut parents: Vec<&str> = Vec::new();
    let mut parentheses = 0;
    loop {
        let node = cursor.node();
        if cursor.goto_first_child() {
            parents.push(node.kind());
            continue;
        }
        let (span, kind, parent) = (node.span(), node.kind(), parents.last().copied());
        tokens.push(Token { span, role: role(kind, parent) });
        let term = |kind: TermKind| Term { span, kind };
        match kind {
            "string" => terms.push(term(TermKind::String)),
            "number" => terms.push(term(TermKind::Number)),
            "version" => terms.push(term(TermKind::Version)),
            "reference" => terms.push(term(TermKind::Reference)),
            "(" if parentheses == MAX_NESTING => return Err(Limit::Nesting.at(span).into()),
            "(" => parentheses += 1,
            ")" => parentheses -= 1,
            _ if parent == Some("binary_expression") => operators.push(term(TermKind::Operator)),
            _ => {}
        }
        while !parents.is_empty() && !cursor.goto_next_sibling() {
            cursor.goto_parent();
            if parents.pop() == Some("binary_expression") {
                terms.extend(operators.pop());
            }
        }
        if parents.is_empty() {
            return Ok((tokens, terms));
        }
    }
}

fn role(kind: &str, parent: Option<&str>) -> Role {
    match (kind, parent) {
        (_, Some("repeat")) => Role::Repeat,
        ("-", Some("item")) => Role::Bullet,
        ("level", _) => Role::Level,
        ("text", _) => Role::Text,
        ("[" | "(", _) => Role::Opener,
        ("]" | ")", _) => Role::Closer,
        (":", _) => Role::Colon,
        ("@template", _) => Role::Template,
        _ => Role::Other,
    }
}
