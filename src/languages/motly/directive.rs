//! The `#!` line, which names a file's schema.

use super::syntax::literal::is_bare_character;
use super::syntax::{self, Document, Kind, Slip, SlipKind, Statement, ValueKind};
use crate::diagnostic::Diagnostic;
use crate::text::Span;

const EXAMPLE: &str =
    "write `#! schema=app-config url=\"./app.schema.motly\"`; either key may be left out";

/// A string in the directive, and where it stands in the file.
#[derive(Clone, Debug)]
pub struct Setting {
    pub text: String,
    pub span: Span,
}

#[derive(Debug, Default, Clone)]
pub struct Directive {
    pub schema: Option<Setting>,
    pub url: Option<Setting>,
    pub unknown_keys: Vec<Setting>,
    pub errors: Vec<Diagnostic>,
}

impl Directive {
    pub fn of(document: &Document) -> Option<Self> {
        Self::read(document.text, document.hashbang_line()?)
    }

    /// Reads a comment as a directive, unless it is none or names an interpreter.
    pub fn read(text: &str, comment: Span) -> Option<Self> {
        let body = comment
            .of(text)
            .strip_prefix("#!")
            .filter(|body| !body.trim_start().starts_with('/'))?;
        let locate = |span: Span| {
            Span::new(comment.start() + 2 + span.start(), comment.start() + 2 + span.end())
        };
        let mut directive = Directive::default();
        let masked = mask_hyphens_in_codes(body);
        let document = syntax::parse(&masked);
        for Slip { kind, finding: error, .. } in &document.slips {
            let mut finding = Diagnostic::new(
                locate(error.span()),
                format!("the directive does not parse: {}", error.message),
            );
            finding.help = error.help.clone().or_else(|| Some(EXAMPLE.to_owned()));
            // The masked text would put underscores into a quoted suggestion.
            if *kind == SlipKind::UnquotedValue {
                finding.message = format!(
                    "the directive does not parse: {} needs quotes",
                    crate::text::code(error.span().of(body))
                );
                finding =
                    finding.suggesting("quote it", &syntax::literal::quote(error.span().of(body)));
            }
            directive.errors.push(finding);
        }
        for statement in &document.statements {
            directive.take(statement, body, &locate);
        }
        Some(directive)
    }

    fn take(&mut self, statement: &Statement, body: &str, locate: &impl Fn(Span) -> Span) {
        let name = statement.name_span();
        let (key, setting) = match statement.path.first().map(|name| name.text()) {
            Some("schema") => ("schema", &mut self.schema),
            Some("url") => ("url", &mut self.url),
            _ => {
                return self
                    .unknown_keys
                    .push(Setting { text: name.of(body).to_owned(), span: locate(name) });
            }
        };
        let is_plain = statement.path.len() == 1
            && statement.block().is_none()
            && matches!(statement.kind, Kind::Assign | Kind::Redefine);
        let text = statement.value().filter(|_| is_plain).and_then(|value| match value.kind {
            ValueKind::Bare => Some(value.span.of(body).into()),
            _ => value.string(),
        });
        let span = locate(statement.value_span());
        let problem = match (text, &setting) {
            (Some(_), Some(_)) => format!("the directive sets `{key}` twice"),
            (Some(text), None) if text.is_empty() => format!("the directive's `{key}` is empty"),
            (Some(text), None) => {
                return *setting = Some(Setting { text: text.into_owned(), span });
            }
            (None, _) => format!("the directive's `{key}` must be a string"),
        };
        self.errors.push(Diagnostic::new(span, problem).with_help(EXAMPLE));
    }
}

/// Turns the hyphens of `schema=app-config` into underscores, so that the code parses as one word
/// at the same offsets.
fn mask_hyphens_in_codes(body: &str) -> String {
    let mut masked = body.to_owned();
    let mut quote: Option<char> = None;
    let mut characters = body.char_indices();
    while let Some((at, character)) = characters.next() {
        match (character, quote) {
            ('\\', Some(_)) => drop(characters.next()),
            ('"' | '\'' | '`', None) => quote = Some(character),
            (_, Some(open)) if character == open => quote = None,
            ('-', None)
                if body[..at].ends_with(is_bare_character)
                    && body[at + 1..].starts_with(is_bare_character) =>
            {
                masked.replace_range(at..=at, "_");
            }
            _ => {}
        }
    }
    masked
}
