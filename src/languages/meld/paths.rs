//! The paths that directives name, and the rules for them.

use super::syntax::references::leading_name;
use super::syntax::{Kind, Node, QUOTES, trimmed};
use crate::text::Span;

/// A path as it is written, without its brackets or quotes.
pub struct Written<'s> {
    pub span: Span,
    pub raw: &'s str,
    /// What follows the `#`.
    pub section: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start<'s> {
    Project,
    Home,
    Variable(&'s str),
    /// A file name alone.
    Bare,
    /// A URL, or text that is known only when the file runs.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flaw {
    Empty,
    NoSlashAfterVariable,
    Dots,
    Backslash,
    Unanchored,
}

impl<'s> Written<'s> {
    /// The path that `directive` itself imports, embeds or defines.
    pub fn of(text: &'s str, directive: &Node) -> Option<Self> {
        let (whole, section) = match directive.kind {
            Kind::PathDirective => {
                (directive.value().filter(|value| value.kind == Kind::String)?.inside(), None)
            }
            Kind::ImportDirective | Kind::EmbedDirective | Kind::Embed => {
                match directive.child(Kind::PathVariable) {
                    Some(variable) => (variable.span, None),
                    None => {
                        split_section(text, unquoted(text, directive.child(Kind::Path)?.inside()))
                    }
                }
            }
            _ => return None,
        };
        let span = unquoted(text, whole);
        Some(Written { span, raw: span.of(text), section })
    }

    /// Where the path starts, and the rest of it after any slash.
    pub fn split(&self) -> Result<(Start<'s>, &'s str), Flaw> {
        let path = self.raw;
        let (start, rest) = match path.as_bytes() {
            [] => return Err(Flaw::Empty),
            _ if path.starts_with("http://") || path.starts_with("https://") => {
                return Ok((Start::Unknown, ""));
            }
            [b'$', b'.', ..] => (Start::Project, &path[2..]),
            [b'$', b'~', ..] => (Start::Home, &path[2..]),
            [b'{' | b'$' | b'#', b'{', ..] => (Start::Unknown, path),
            [b'$', ..] => match leading_name(&path[1..]) {
                "" => (Start::Bare, path),
                name @ "PROJECTPATH" => (Start::Project, &path[1 + name.len()..]),
                name @ "HOMEPATH" => (Start::Home, &path[1 + name.len()..]),
                name => (Start::Variable(name), &path[1 + name.len()..]),
            },
            _ => (Start::Bare, path),
        };
        match start {
            _ if rest.contains('\\') => Err(Flaw::Backslash),
            Start::Project | Start::Home if !rest.starts_with('/') => {
                Err(Flaw::NoSlashAfterVariable)
            }
            Start::Bare if rest.contains('/') => Err(Flaw::Unanchored),
            _ if rest.split('/').any(|part| part == "." || part == "..") => Err(Flaw::Dots),
            Start::Variable(_) if !rest.is_empty() && !rest.starts_with('/') => {
                Ok((Start::Unknown, rest))
            }
            _ => Ok((start, rest.trim_start_matches('/'))),
        }
    }
}

/// Whether `text` holds a part that is filled in when the file runs.
pub fn is_computed(text: &str) -> bool {
    text.contains("{{") || text.contains("#{") || text.contains('$')
}

fn unquoted(text: &str, span: Span) -> Span {
    let span = trimmed(text, span);
    let raw = span.of(text);
    let inside = QUOTES.iter().find_map(|&quote| {
        raw.strip_prefix(quote)?.strip_suffix(quote).filter(|inside| !inside.contains(quote))
    });
    inside.map_or(span, |inside| Span::sized(span.start() + 1, inside.len()))
}

fn split_section(text: &str, span: Span) -> (Span, Option<Span>) {
    let raw = span.of(text);
    match raw.match_indices('#').find(|&(at, _)| !raw[at + 1..].starts_with('{')) {
        Some((at, _)) => {
            let title = raw[at..].trim_start_matches('#');
            let section = Span::new(span.end() - title.len(), span.end());
            (Span::sized(span.start(), at), Some(unquoted(text, section)))
        }
        None => (span, None),
    }
}
