//! Which annotations hold MOTLY.

use crate::options::Routes;

const MOTLY_ROUTES: [&str; 3] = ["docs", "story", "malloy"];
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

    pub fn of(route: &'s str, configured: &Routes) -> Self {
        let is_bracket = |c: char| BRACKETS.iter().any(|&(open, close)| c == open || c == close);
        match bracketed_name(route) {
            _ if route.is_empty() => Route::Renderer,
            _ if route == "!" || route == "@" => Route::Motly(route),
            Some((name, "")) if MOTLY_ROUTES.contains(&name) || configured.contains_key(name) => {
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

/// The name in the brackets that `text` starts with, and what follows them.
pub fn bracketed_name(text: &str) -> Option<(&str, &str)> {
    let (_, close) = BRACKETS.iter().find(|(open, _)| text.starts_with(*open))?;
    text[1..]
        .split_once(*close)
        .filter(|(name, _)| !name.is_empty() && !name.contains(char::is_whitespace))
}
