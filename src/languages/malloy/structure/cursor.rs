//! Steps through the tokens.

use std::ops::Range;

use crate::languages::malloy::scanner::Scan;
use crate::languages::malloy::token::{Kind, Token, is_one_of};
use crate::text::Span;

pub struct Cursor<'s, 'r> {
    pub text: &'s str,
    scan: &'r Scan<'s>,
    pub at: usize,
}

impl<'s, 'r> Cursor<'s, 'r> {
    pub fn new(text: &'s str, scan: &'r Scan<'s>) -> Self {
        Self { text, scan, at: 0 }
    }

    pub fn is_done(&self) -> bool {
        self.at >= self.scan.tokens.len()
    }

    pub fn ahead(&self, count: usize) -> Token {
        let end = Token { kind: Kind::End, span: Span::empty(self.text.len()) };
        self.scan.tokens.get(self.at + count).copied().unwrap_or(end)
    }

    pub fn kind(&self) -> Kind {
        self.ahead(0).kind
    }

    pub fn span(&self) -> Span {
        self.ahead(0).span
    }

    pub fn last_span(&self) -> Span {
        self.scan.tokens.get(self.at.wrapping_sub(1)).map(|token| token.span).unwrap_or_default()
    }

    pub fn advance(&mut self) {
        self.at += 1;
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let is_next = self.kind() == kind;
        self.at += usize::from(is_next);
        is_next
    }

    pub fn has_word(&self, count: usize, words: &[&str]) -> bool {
        let token = self.ahead(count);
        token.kind == Kind::Word && is_one_of(token.span.of(self.text), words)
    }

    pub fn eat_word(&mut self, words: &[&str]) -> bool {
        let is_next = self.has_word(0, words);
        self.at += usize::from(is_next);
        is_next
    }

    /// The name that lies `count` tokens ahead, without its backticks.
    pub fn name_ahead(&self, count: usize) -> Option<&'s str> {
        let token = self.ahead(count);
        let text = token.span.of(self.text);
        match token.kind {
            Kind::Word if !text.starts_with(|c: char| c.is_ascii_digit()) => Some(text),
            Kind::QuotedName => Some(&text[1..text.len() - 1]),
            _ => None,
        }
    }

    /// A dotted name. It is empty if none comes next.
    pub fn path(&mut self) -> Vec<&'s str> {
        let mut path = Vec::from_iter(self.name_ahead(0));
        self.at += path.len();
        while let Some(name) = self.name_ahead(1).filter(|_| self.kind() == Kind::Mark('.')) {
            path.push(name);
            self.at += 2;
        }
        path
    }

    /// Takes the `#` annotations that come next.
    pub fn notes(&mut self) -> Range<usize> {
        let Kind::Annotation(first) = self.kind() else { return 0..0 };
        let count = self.notes_ahead(0);
        self.at += count;
        first..first + count
    }

    fn notes_ahead(&self, from: usize) -> usize {
        let is_note = |count: &usize| match self.ahead(*count).kind {
            Kind::Annotation(index) => !self.scan.annotations[index].is_for_model(),
            _ => false,
        };
        (from..).take_while(is_note).count()
    }

    /// Whether `name is` comes next, and not as in `name is null`.
    pub fn is_at_definition(&self) -> bool {
        if self.name_ahead(0).is_none() {
            return false;
        }
        let is = 1 + self.notes_ahead(1);
        let null = is + 1 + usize::from(self.has_word(is + 1, &["not"]));
        self.has_word(is, &["is"]) && !self.has_word(null, &["null"])
    }

    /// Whether a label such as `private` comes next, before its statement.
    pub fn is_at_access_label(&self) -> bool {
        self.has_word(0, &["public", "private", "internal"])
            && matches!(self.ahead(1).kind, Kind::Keyword(_))
    }

    /// Passes over one token, or over a bracket with all that it holds.
    pub fn skip(&mut self) {
        let mut open = 0_usize;
        while self.kind() != Kind::End {
            match self.kind() {
                Kind::Mark('(' | '[' | '{') => open += 1,
                Kind::Mark(')' | ']' | '}') => open = open.saturating_sub(1),
                _ => {}
            }
            self.advance();
            if open == 0 {
                break;
            }
        }
    }

    /// Whether one of the statements that have no colon comes next.
    pub fn is_at_import_or_export(&self) -> bool {
        self.has_word(0, &["import", "export"])
            && matches!(self.ahead(1).kind, Kind::Text | Kind::Mark('{'))
    }

    pub fn is_at_statement_end(&self) -> bool {
        self.is_at_access_label()
            || self.is_at_import_or_export()
            || matches!(
                self.kind(),
                Kind::Keyword(_) | Kind::Annotation(_) | Kind::End | Kind::Mark('}' | ';')
            )
    }

    pub fn skip_statement(&mut self) {
        while !self.is_at_statement_end() {
            self.skip();
        }
    }
}
