//! Joins lines into what spans several: lists and templates.

use super::errors::error;
use super::{Content, Count, Document, Field, Line, Role, Statement, Template, Term, Token};
use crate::engine::SyntaxErrors;
use crate::text::{Span, code};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineKind {
    Section,
    Field,
    Item,
    Schema,
    Template,
    End,
    Insert,
}

pub struct Blocks<'s, 'e> {
    pub document: Document<'s>,
    errors: &'e mut SyntaxErrors,
    open_templates: Vec<Template>,
    /// The line that heads the list which an item would join.
    list_head: Option<usize>,
    previous: Option<LineKind>,
}

impl<'s, 'e> Blocks<'s, 'e> {
    pub fn new(text: &'s str, errors: &'e mut SyntaxErrors) -> Self {
        Self {
            document: Document { text, ..Document::default() },
            errors,
            open_templates: Vec::new(),
            list_head: None,
            previous: None,
        }
    }

    pub fn finish(mut self) -> Document<'s> {
        if let Some(template) = self.open_templates.first() {
            self.refuse(template.name, "this template is never closed", "add `@end` after it");
        }
        self.document
    }

    fn refuse(&mut self, span: Span, message: &str, help: &str) {
        self.errors.report(error(span, message, help));
    }

    fn body(&mut self) -> &mut Vec<Statement> {
        self.open_templates
            .last_mut()
            .map_or(&mut self.document.body, |template| &mut template.body)
    }

    /// `tokens` are as the grammar has them for `kind`.
    pub fn add(&mut self, kind: LineKind, tokens: Vec<Token>, terms: Vec<Term>) {
        let (first, last) = (tokens[0].span, tokens[tokens.len() - 1].span);
        if kind != LineKind::Item {
            self.list_head = None;
        }
        let is_directive = matches!(kind, LineKind::Template | LineKind::Insert);
        if is_directive && first.end() == last.start() {
            let help = format!("put a space after {}", code(first.of(self.document.text)));
            self.refuse(first.to(last), "this is no directive", &help);
        }
        match kind {
            LineKind::Section => self.body().push(Statement::Section { hashes: first, name: last }),
            LineKind::Field => self.field(&tokens, terms),
            LineKind::Item => self.item(first, tokens.get(1).map(|text| text.span)),
            LineKind::Schema if self.previous.is_none() => self.document.schema_mark = Some(first),
            LineKind::Schema => {
                self.refuse(first, "`@schema` must come first", "move it to the top")
            }
            LineKind::Template => {
                if !self.open_templates.is_empty() {
                    let help = "add `@end` above it; one template can `@insert` another";
                    self.refuse(first, "a template cannot be defined inside another", help);
                }
                self.open_templates.push(Template { name: last, body: Vec::new() });
            }
            LineKind::End => match self.open_templates.pop() {
                Some(template) => self.document.templates.push(template),
                None => self.refuse(first, "this `@end` closes no template", "remove it"),
            },
            LineKind::Insert => {
                let count = self.count(&tokens[1..tokens.len() - 1]);
                self.body().push(Statement::Insert { name: last, count });
            }
        }
        self.previous = Some(kind);
        self.document.lines.push(Line { tokens, comment: None, reach: Some(first.to(last)) });
    }

    fn field(&mut self, tokens: &[Token], terms: Vec<Term>) {
        let annotation = (tokens[1].role == Role::Opener).then(|| tokens[2].span);
        let at = if annotation.is_some() { 4 } else { 1 };
        let (operator, value) = (tokens[at], &tokens[at + 1..]);
        let content = match value.iter().map(|token| token.span).reduce(Span::to) {
            Some(span) if terms.is_empty() => Content::Text(span),
            Some(span) => Content::Expression { span, terms },
            None if operator.role == Role::Colon => {
                self.list_head = Some(self.document.lines.len());
                Content::List(Vec::new())
            }
            None => Content::Text(Span::empty(operator.span.end())),
        };
        let field = Field { name: tokens[0].span, annotation, operator: operator.span, content };
        self.body().push(Statement::Field(field));
    }

    fn item(&mut self, bullet: Span, text: Option<Span>) {
        let text = text.unwrap_or(Span::empty(bullet.end()));
        if let Some(head) = self.list_head {
            let reach = &mut self.document.lines[head].reach;
            *reach = reach.map(|reach| reach.to(text));
            if let Some(Statement::Field(Field { content: Content::List(items), .. })) =
                self.body().last_mut()
            {
                items.push(text);
            }
        } else if self.previous != Some(LineKind::Item) {
            let help = "head a list with `name:` and nothing after the colon";
            self.refuse(bullet.to(text), "this item belongs to no list", help);
        }
    }

    fn count(&mut self, tokens: &[Token]) -> Option<Count> {
        let text = self.document.text;
        let span = tokens.first()?.span.to(tokens.last()?.span);
        let inner = span.of(text).trim_matches(['[', ']']);
        let (least, most) = inner.split_once(':').unwrap_or((inner, inner));
        let bound = |digits: &str, absent: usize| match digits.trim() {
            "" => absent,
            digits => digits.parse().unwrap_or(usize::MAX),
        };
        let count = Count { least: bound(least, 0), most: bound(most, usize::MAX) };
        if self.document.schema_mark.is_none() {
            let help = "remove it, or start the file with `@schema`";
            self.refuse(span, "only a schema can have a repeat count", help);
        } else if count.least > count.most {
            self.refuse(span, "this range is empty", "write the smaller number first");
        }
        Some(count)
    }
}
