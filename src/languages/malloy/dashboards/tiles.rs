//! What a tile, such as `orders -> by_month`, names.

use crate::languages::malloy::scanner::scan;
use crate::languages::malloy::structure::{Address, Found, Outline, Role};
use crate::languages::malloy::token::{Kind, Token};
use crate::text::Span;

/// The start of a tile's text.
pub struct Tile<'t> {
    pub first: Word<'t>,
    /// The name after the arrow.
    pub second: Option<Word<'t>>,
    /// Whether a query is made of the first name here, so that it may be a source.
    pub has_arrow: bool,
    /// Whether there is nothing but the names.
    pub is_plain: bool,
}

#[derive(Clone, Copy)]
pub struct Word<'t> {
    pub name: &'t str,
    /// In the tile's text.
    pub span: Span,
}

fn word(text: &str, token: Token) -> Option<Word<'_>> {
    let written = token.span.of(text);
    let name = match token.kind {
        Kind::Word => written,
        Kind::QuotedName => &written[1..written.len() - 1],
        _ => return None,
    };
    Some(Word { name, span: token.span })
}

impl<'t> Tile<'t> {
    /// `None` if it does not start with the name of a query or a source.
    pub fn parse(text: &'t str) -> Option<Self> {
        let tokens = scan(text, &[Span::new(0, text.len())]).tokens;
        let kind = |index: usize| tokens.get(index).map_or(Kind::End, |token| token.kind);
        let ends_name = |index| matches!(kind(index), Kind::End | Kind::Arrow | Kind::Mark('+'));
        if !ends_name(1) {
            return None;
        }
        let has_arrow = kind(1) == Kind::Arrow;
        let second = if has_arrow && ends_name(3) { word(text, *tokens.get(2)?) } else { None };
        let is_plain = kind(if second.is_some() { 3 } else { 1 }) == Kind::End;
        Some(Self { first: word(text, *tokens.first()?)?, second, has_arrow, is_plain })
    }

    /// On a source's own `artifact`, a lone name is one of its views.
    pub fn parts(&self, outline: &Outline, host: Option<&Address>) -> Vec<Part<'t>> {
        if let Some(source) = host
            && !self.has_arrow
        {
            return vec![Part::view(outline, source, self.first)];
        }
        let wanted = if self.has_arrow { Role::Source } else { Role::Query };
        let found = outline.find(self.first.name);
        let view = match (&found, self.second) {
            (Found::Object(source), Some(name)) if outline.at(source).role == Role::Source => {
                Some(Part::view(outline, source, name))
            }
            _ => None,
        };
        [Part { word: self.first, wanted, holder: None, found }].into_iter().chain(view).collect()
    }
}

/// One name of a tile, and what it stands for.
pub struct Part<'t> {
    pub word: Word<'t>,
    pub wanted: Role,
    /// The source of a view.
    pub holder: Option<Address>,
    pub found: Found,
}

impl<'t> Part<'t> {
    fn view(outline: &Outline, source: &Address, word: Word<'t>) -> Self {
        let found = outline.find_inside(source, word.name);
        Self { word, wanted: Role::View, holder: Some(source.clone()), found }
    }
}
