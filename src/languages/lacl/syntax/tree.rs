use crate::text::{BLANKS, Span};

#[derive(Default)]
pub struct Document<'s> {
    pub text: &'s str,
    /// Those that are not blank.
    pub lines: Vec<Line>,
    /// The statements outside any template.
    pub body: Vec<Statement>,
    pub templates: Vec<Template>,
    /// The `@schema` that opens the file.
    pub schema_mark: Option<Span>,
}

#[derive(Default)]
pub struct Line {
    pub tokens: Vec<Token>,
    pub comment: Option<Span>,
    /// The line's code, with the items of a list that it heads.
    pub reach: Option<Span>,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub span: Span,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The hashes that start a section.
    Level,
    Bullet,
    /// The raw text of a value.
    Text,
    Opener,
    Closer,
    Colon,
    /// Any part of `[1:3]`.
    Repeat,
    Template,
    Other,
}

pub struct Template {
    pub name: Span,
    pub body: Vec<Statement>,
}

pub enum Statement {
    Section { hashes: Span, name: Span },
    Field(Field),
    Insert { name: Span, count: Option<Count> },
}

/// How many times a schema lets something occur.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Count {
    pub least: usize,
    pub most: usize,
}

pub struct Field {
    pub name: Span,
    pub annotation: Option<Span>,
    pub operator: Span,
    pub content: Content,
}

pub enum Content {
    Text(Span),
    List(Vec<Span>),
    /// In postfix order, so that no length of expression needs recursion.
    Expression {
        span: Span,
        terms: Vec<Term>,
    },
}

#[derive(Clone, Copy)]
pub struct Term {
    pub span: Span,
    pub kind: TermKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TermKind {
    String,
    Number,
    Version,
    Reference,
    Operator,
}

impl Count {
    pub const ONE: Count = Count { least: 1, most: 1 };

    pub fn times(self, other: Count) -> Count {
        Count {
            least: self.least.saturating_mul(other.least),
            most: self.most.saturating_mul(other.most),
        }
    }
}

impl Field {
    /// In a schema, the name of its type, if it has the form of a declaration.
    pub fn declared_type(&self) -> Option<Span> {
        match &self.content {
            _ if self.annotation.is_some() => None,
            Content::Text(name) => Some(*name),
            Content::List(items) if items.len() == 1 => Some(items[0]),
            _ => None,
        }
    }

    pub fn value_span(&self) -> Span {
        match &self.content {
            Content::Text(span) | Content::Expression { span, .. } => *span,
            Content::List(items) => items.iter().fold(self.operator, |span, &item| span.to(item)),
        }
    }
}

impl Line {
    pub fn code(&self) -> Option<Span> {
        Some(self.tokens.first()?.span.to(self.tokens.last()?.span))
    }

    pub fn span(&self) -> Span {
        self.code().into_iter().chain(self.comment).reduce(Span::to).unwrap_or_default()
    }

    /// A value and the comment that touches it, as in a URL.
    pub fn cut_value(&self) -> Option<(Span, Span)> {
        let (last, comment) = (self.tokens.last()?, self.comment?);
        (last.role == Role::Text && last.span.end() == comment.start())
            .then_some((last.span, comment))
    }

    /// A URL as LACL reads it, and as it was meant: up to a comment that stands apart.
    pub fn cut_url(&self, text: &str) -> Option<(Span, Span)> {
        let (value, comment) = self.cut_value()?;
        let has_scheme =
            value.of(text).strip_suffix(':')?.ends_with(|c: char| c.is_ascii_alphanumeric());
        let rest = comment.of(text);
        let end =
            [" //", "\t//"].iter().filter_map(|gap| rest.find(gap)).min().unwrap_or(rest.len());
        let goes_on = rest[2..].starts_with(|c: char| !c.is_whitespace());
        (has_scheme && goes_on).then(|| {
            (
                value,
                Span::new(
                    value.start(),
                    comment.start() + rest[..end].trim_end_matches(BLANKS).len(),
                ),
            )
        })
    }

    /// A list item such as `-5`, whose bullet looks like a sign.
    pub fn signed_item(&self, text: &str) -> Option<Span> {
        let code = self.code().filter(|_| self.tokens[0].role == Role::Bullet)?;
        code.of(text)[1..].starts_with(|c: char| c.is_ascii_digit()).then_some(code)
    }
}

impl Document<'_> {
    /// The file's own statements, then those of each template.
    pub fn bodies(&self) -> impl Iterator<Item = &[Statement]> {
        std::iter::once(&self.body[..]).chain(self.templates.iter().map(|it| &it.body[..]))
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.bodies().flatten().filter_map(|statement| match statement {
            Statement::Field(field) => Some(field),
            _ => None,
        })
    }
}
