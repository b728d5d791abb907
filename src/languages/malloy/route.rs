//! Which annotations hold MOTLY.

use super::scanner::Annotation;
use crate::languages::motly::syntax::literal::is_bare_character;
use crate::options::MalloyOptions;

const MOTLY_ROUTES: [&str; 2] = ["story", "malloy"];
pub const BRACKETS: [(char, char); 4] = [('(', ')'), ('<', '>'), ('[', ']'), ('{', '}')];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Route<'s> {
    /// No route: the renderer reads it.
    Renderer,
    /// Another that holds MOTLY, by name.
    Motly(&'s str),
    /// Markdown, an application's own, or reserved.
    Other,
    Malformed,
}

impl<'s> Route<'s> {
    pub fn holds_motly(self) -> bool {
        matches!(self, Route::Renderer | Route::Motly(_))
    }

    pub fn of(annotation: &Annotation<'s>, options: &MalloyOptions) -> Self {
        let (route, configured) = (annotation.route, &options.routes);
        let is_bracket = |c: char| BRACKETS.iter().any(|&(open, close)| c == open || c == close);
        match bracketed_name(route) {
            _ if route.is_empty() => Route::Renderer,
            _ if route == "!" || route == "@" => Route::Motly(route),
            Some((name, "")) if MOTLY_ROUTES.contains(&name) || configured.contains_key(name) => {
                Route::Motly(name)
            }
            Some((name @ "docs", "")) if starts_as_tags(&annotation.content.text) => {
                Route::Motly(name)
            }
            Some((_, "")) => Route::Other,
            _ if route.contains(|c: char| c.is_alphanumeric() || c == '_' || is_bracket(c)) => {
                Route::Malformed
            }
            _ => Route::Other,
        }
    }
}

/// The `docs` route holds tags or prose. Tags soon come to a value or a block.
fn starts_as_tags(content: &str) -> bool {
    let lead = content.split_once(['=', '{']).map(|(lead, _)| lead);
    lead.is_some_and(|lead| {
        let is_path = |word: &str| word.chars().all(|c| is_bare_character(c) || ".:-".contains(c));
        let words = Vec::from_iter(lead.split_whitespace().take(3));
        matches!(words.len(), 1 | 2)
            && words.iter().all(|word| is_path(word))
            && !(words.len() == 2 && words[0].starts_with(char::is_uppercase))
    })
}

/// The name in the brackets that `text` starts with, and what follows them.
pub fn bracketed_name(text: &str) -> Option<(&str, &str)> {
    let (_, close) = BRACKETS.iter().find(|(open, _)| text.starts_with(*open))?;
    text[1..]
        .split_once(*close)
        .filter(|(name, _)| !name.is_empty() && !name.contains(char::is_whitespace))
}
