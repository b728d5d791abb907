//! Turns tree-sitter's tree into the typed one, in one walk with a cursor.

use std::sync::LazyLock;

use tree_sitter::{Language, Node, Tree, TreeCursor};

use super::body::{Body, Content, Scalar};
use super::plain::{self, LastPart};
use super::{Document, Kind, Name, Path, Reference, Segment, Statement, heredoc, literal, slips};
use crate::diagnostic::Diagnostic;
use crate::engine::Fragment;
use crate::limits::{Limit, MAX_NESTING, MAX_NODES};
use crate::text::{Span, has_line_break};

type Lowered<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symbol {
    Statement(Kind),
    Comment,
    Key,
    Path,
    Equals,
    ColonEquals,
    Colon,
    Comma,
    Block,
    Array,
    Scalar(Scalar),
    Env,
    Reference,
    Ancestor,
    Index,
    Other,
}

/// The symbol for each of the grammar's numeric node kinds.
static SYMBOLS: LazyLock<Vec<Symbol>> = LazyLock::new(|| {
    let language = Language::from(tree_sitter_motly::LANGUAGE);
    let symbol = |id: usize| match language.node_kind_for_id(id as u16).unwrap_or_default() {
        "assignment" => Symbol::Statement(Kind::Assign),
        "replacement" => Symbol::Statement(Kind::Replace),
        "merge" => Symbol::Statement(Kind::Merge),
        "flag" => Symbol::Statement(Kind::Flag),
        "deletion" => Symbol::Statement(Kind::Delete),
        "clear" => Symbol::Statement(Kind::Clear),
        "element" => Symbol::Statement(Kind::Element),
        "comment" | "directive" | "shebang" => Symbol::Comment,
        "key" => Symbol::Key,
        "path" => Symbol::Path,
        "=" => Symbol::Equals,
        ":=" => Symbol::ColonEquals,
        ":" => Symbol::Colon,
        "," => Symbol::Comma,
        "block" => Symbol::Block,
        "array" => Symbol::Array,
        "bare_string" => Symbol::Scalar(Scalar::Bare),
        "string" => Symbol::Scalar(Scalar::Escaped(1)),
        "multiline_string" => Symbol::Scalar(Scalar::Escaped(3)),
        "raw_string" => Symbol::Scalar(Scalar::Raw(1)),
        "multiline_raw_string" => Symbol::Scalar(Scalar::Raw(3)),
        "heredoc" => Symbol::Scalar(Scalar::Heredoc),
        "number" => Symbol::Scalar(Scalar::Number),
        "boolean" => Symbol::Scalar(Scalar::Boolean),
        "none" => Symbol::Scalar(Scalar::None),
        "date" => Symbol::Scalar(Scalar::Date),
        "env" => Symbol::Env,
        "reference" => Symbol::Reference,
        "ancestor" => Symbol::Ancestor,
        "index" => Symbol::Index,
        _ => Symbol::Other,
    };
    (0..language.node_kind_count()).map(symbol).collect()
});

pub fn lower<'s>(text: &'s str, tree: &Tree) -> Lowered<Document<'s>> {
    Lowering::new(text, None, tree.walk(), 0).document()
}

/// The items of the list at `cursor`, which is in the tree of `piece`, and `depth` brackets deep.
pub fn lower_piece<'s>(
    text: &'s str,
    piece: &Fragment,
    cursor: TreeCursor,
    depth: usize,
) -> Lowered<Document<'s>> {
    Lowering::new(text, Some(piece), cursor, depth).document()
}

struct Lowering<'s, 't> {
    text: &'s str,
    /// What was parsed, unless that is all of `text`.
    piece: Option<&'t Fragment>,
    cursor: TreeCursor<'t>,
    symbols: &'static [Symbol],
    /// Always [`plain::split`], but for the test that compares it with the tree's own nodes.
    split: fn(Kind, &str) -> Option<plain::Parts>,
    document: Document<'s>,
    /// The statements of every unfinished list, so that each list is allocated once, at its size.
    open_statements: Vec<Statement<'s>>,
    depth: usize,
}

impl<'s, 't> Lowering<'s, 't> {
    fn new(
        text: &'s str,
        piece: Option<&'t Fragment>,
        cursor: TreeCursor<'t>,
        depth: usize,
    ) -> Self {
        let document = Document { text, ..Document::default() };
        Self {
            text,
            piece,
            cursor,
            symbols: &SYMBOLS,
            split: plain::split,
            document,
            open_statements: Vec::new(),
            depth,
        }
    }

    fn document(mut self) -> Lowered<Document<'s>> {
        self.push_items(self.symbol_of(self.cursor.node()) == Symbol::Array)?;
        Ok(Document { statements: self.open_statements.into(), ..self.document })
    }

    fn span_of(&self, node: Node) -> Span {
        let span = Span::new(node.start_byte(), node.end_byte());
        self.piece.map_or(span, |piece| piece.host_span(span))
    }

    fn symbol_of(&self, node: Node) -> Symbol {
        self.symbols.get(usize::from(node.kind_id())).copied().unwrap_or(Symbol::Other)
    }

    /// Visits the children of the current node, and collects the comments among them.
    fn children(
        &mut self,
        mut visit: impl FnMut(&mut Self, Symbol, Span) -> Lowered<()>,
    ) -> Lowered<()> {
        // Each step of the cursor is slow, so it takes none to a list's closer, or past the end.
        let parent = self.cursor.node();
        let has_closer = matches!(self.symbol_of(parent), Symbol::Block | Symbol::Array);
        let count = parent.child_count().saturating_sub(has_closer.into());
        if !self.cursor.goto_first_child() {
            return Ok(());
        }
        for index in 1..=count {
            let node = self.cursor.node();
            let symbol = self.symbol_of(node);
            if symbol != Symbol::Other {
                let span = self.span_of(node);
                match symbol {
                    Symbol::Comment => self.document.comments.push(span),
                    _ => visit(self, symbol, span)?,
                }
            }
            if index == count || !self.cursor.goto_next_sibling() {
                break;
            }
        }
        self.cursor.goto_parent();
        Ok(())
    }

    fn nested_list(&mut self, span: Span, is_array: bool) -> Lowered<Box<[Statement<'s>]>> {
        if self.depth == MAX_NESTING {
            return Err(Limit::Nesting.at(Span::sized(span.start(), 1)).into());
        }
        let first = self.open_statements.len();
        self.depth += 1;
        self.push_items(is_array)?;
        self.depth -= 1;
        Ok(self.open_statements.drain(first..).collect())
    }

    fn push_items(&mut self, is_array: bool) -> Lowered<()> {
        let first = self.open_statements.len();
        self.children(|this, symbol, span| {
            if symbol == Symbol::Comma {
                if let Some(element) = this.open_statements[first..].last_mut().filter(|_| is_array)
                {
                    element.punctuate(span);
                }
                return Ok(());
            }
            let mut statement = Statement {
                span,
                kind: Kind::Element,
                path: Path::EMPTY,
                punctuation_end: None,
                body: Body::Empty,
                run_on: None,
            };
            if let Symbol::Statement(kind) = symbol {
                statement.kind = kind;
                this.parts(&mut statement)?;
            } else {
                this.part(&mut statement, symbol, span)?;
            }
            if let Some(previous) = this.open_statements[first..].last() {
                statement.run_on = slips::run_on(this.text, previous, &statement);
            }
            if this.open_statements.len() - first == MAX_NODES {
                return Err(Limit::Items.at(span).into());
            }
            this.open_statements.push(statement);
            Ok(())
        })
    }

    /// Stepping through a statement's nodes costs a fifth of the whole parse, so what is plainly
    /// written is read from its text. The grammar has already accepted it.
    fn parts(&mut self, statement: &mut Statement<'s>) -> Lowered<()> {
        let (start, text) = (statement.span.start(), statement.span.of(self.text));
        let Some((key, tail, last_part)) = (self.split)(statement.kind, text) else {
            return self.children(|this, symbol, span| this.part(statement, symbol, span));
        };
        statement.path = Path::Single(Name::new(Span::sized(start, key.len()), key.into()));
        match statement.kind {
            Kind::Assign => statement.punctuate(Span::sized(start + key.len() + 1, 1)),
            Kind::Replace => statement.punctuate(Span::sized(start + key.len(), 1)),
            _ => {}
        }
        let span = Span::sized(start + text.len() - tail.len(), tail.len());
        let symbol = match last_part {
            LastPart::Scalar(sort) => {
                statement.body = Body::of_value(span, tail, Content::Scalar(sort));
                return Ok(());
            }
            LastPart::Array => Symbol::Array,
            LastPart::Block => Symbol::Block,
        };
        self.cursor.goto_last_child();
        self.part(statement, symbol, span)?;
        self.cursor.goto_parent();
        Ok(())
    }

    fn part(&mut self, statement: &mut Statement<'s>, symbol: Symbol, span: Span) -> Lowered<()> {
        match symbol {
            Symbol::Key => statement.path = Path::Single(self.name(span)),
            Symbol::Path => statement.path = self.path(span)?,
            Symbol::Equals | Symbol::Colon => statement.punctuate(span),
            Symbol::ColonEquals => {
                statement.kind = Kind::Redefine;
                statement.punctuate(span);
            }
            Symbol::Block => statement.body.add_block(span, self.nested_list(span, false)?),
            _ => statement.body = self.value(symbol, span)?,
        }
        Ok(())
    }

    fn path(&mut self, whole: Span) -> Lowered<Path<'s>> {
        let mut names = Vec::new();
        self.children(|this, _, span| {
            names.push(this.name(span));
            if names.len() > MAX_NESTING { Err(Limit::PathLength.at(whole).into()) } else { Ok(()) }
        })?;
        Ok(Path::dotted(names))
    }

    fn value(&mut self, symbol: Symbol, span: Span) -> Lowered<Body<'s>> {
        let raw = span.of(self.text);
        if symbol == Symbol::Scalar(Scalar::Heredoc) {
            heredoc::refuse_lone_carriage_return(raw, span)?;
        }
        let content = match symbol {
            Symbol::Array => Content::Array(self.nested_list(span, true)?),
            Symbol::Env => {
                Content::Env(self.name(Span::new(span.start() + "@env.".len(), span.end())))
            }
            Symbol::Reference => Content::Reference(self.reference(span)?),
            Symbol::Scalar(sort) => Content::Scalar(sort),
            _ => Content::Scalar(Scalar::Bare),
        };
        if symbol != Symbol::Array && has_line_break(raw) {
            self.document.multiline_values.push(span);
        }
        Ok(Body::of_value(span, raw, content))
    }

    fn reference(&mut self, whole: Span) -> Lowered<Reference<'s>> {
        let mut reference = Reference { ups: 0, segments: Vec::new() };
        self.children(|this, symbol, span| {
            let text = span.of(this.text);
            match symbol {
                _ if reference.segments.len() == MAX_NESTING => {
                    return Err(Limit::PathLength.at(whole).into());
                }
                Symbol::Ancestor => reference.ups = text.len(),
                Symbol::Index => {
                    reference.segments.push(Segment::Index(text.parse().unwrap_or(u64::MAX)))
                }
                _ => reference.segments.push(Segment::Name(this.name(span))),
            }
            Ok(())
        })?;
        Ok(reference)
    }

    fn name(&self, span: Span) -> Name<'s> {
        let raw = span.of(self.text);
        let text = match raw.strip_prefix('`').and_then(|inner| inner.strip_suffix('`')) {
            Some(inner) => literal::unescape(inner, false),
            None => raw.into(),
        };
        Name::new(span, text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::grammar;

    const KEYS: [&str; 7] = ["a", "Key_2", "007", "é", "aé", "a.b", "`a = b`"];
    const OPERATORS: [&str; 9] = [" = ", " = ", " = ", "=", " =  ", " := ", ": ", " ", " = # c\n"];
    const VALUES: [&str; 30] = [
        "1",
        "1.5",
        ".5",
        "-1",
        "1e3",
        "1x",
        "x",
        "x_1",
        "_x",
        "xé",
        "true",
        "@true",
        "@false",
        "@none",
        "@env.A",
        "@2024-01-01",
        "$a",
        "\"\"",
        "\"x y\"",
        "\"x\\\"\"",
        "\"é\"",
        "\"\"\"x\"\"\"",
        "\"\"\"\"\"\"",
        "'x'",
        "<<<\nx\n>>>\n",
        "[]",
        "[1, [x] { b = 2 }]",
        "{}",
        "{ b = 1 c { d } }",
        "",
    ];
    const ENDINGS: [&str; 5] = ["", " { b }", " { b = [1] }", " { b = \"y\" }", "  # ]"];

    #[test]
    fn a_statement_read_from_its_text_equals_the_one_read_from_its_nodes() {
        let mut plain_count = 0;
        for head in KEYS.iter().flat_map(|key| OPERATORS.map(|it| [key, it].concat())) {
            for tail in VALUES.iter().flat_map(|value| ENDINGS.map(|it| [value, it].concat())) {
                let text = format!("{head}{tail}\n");
                let Ok(tree) = grammar::parse(super::super::GRAMMAR, &text, None) else { continue };
                let from_text = lower(&text, &tree).unwrap();
                let lowering = Lowering::new(&text, None, tree.walk(), 0);
                let from_nodes = Lowering { split: |_, _| None, ..lowering }.document().unwrap();
                assert_eq!(format!("{from_text:?}"), format!("{from_nodes:?}"));
                let first = &from_text.statements[0];
                plain_count +=
                    usize::from(plain::split(first.kind, first.span.of(&text)).is_some());
            }
        }
        assert!(plain_count > 200, "{plain_count}");
    }
}
