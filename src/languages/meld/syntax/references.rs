//! Finds the references in text that the grammar, like Meld's own reader, takes as one token.

use super::{Kind, Node, QUOTES, trimmed};
use crate::text::{BLANKS, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `{{name}}`
    Braced {
        has_fields: bool,
        has_format_in_parentheses: bool,
    },
    /// `${name}` or `#{name}`
    Outdated,
    /// `$name`
    Dollar,
    Invalid(Flaw),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flaw {
    Unclosed,
    Nested,
    Name,
    Field,
    SpacedFormat,
    AfterFormat,
    FormatName,
    FormatOutside,
}

#[derive(Clone, Copy)]
pub struct Reference<'s> {
    pub form: Form,
    pub span: Span,
    pub raw: &'s str,
    /// Empty if it does not start with one.
    pub name: &'s str,
    /// Whether it stands between backticks on its line.
    pub is_in_code: bool,
}

fn is_name_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn leading_word(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_name_part).len()]
}

/// The name that `text` starts with, or nothing.
pub fn leading_name(text: &str) -> &str {
    if text.starts_with(|c: char| c.is_ascii_digit()) { "" } else { leading_word(text) }
}

pub fn scan(text: &str, span: Span) -> Vec<Reference<'_>> {
    let mut found = Vec::new();
    let (mut at, mut is_in_code) = (span.start(), false);
    while let Some(offset) = text[at..span.end()].find(['{', '$', '#', '`', '\n', '\r']) {
        at += offset;
        let rest = &text[at..span.end()];
        let read = match rest.as_bytes() {
            [b'{', b'{', b'{', ..] | [b'$' | b'#', b'{', b'{', ..] => None,
            [b'{', b'{', ..] => Some(braced(rest)),
            [b'$' | b'#', b'{', ..] => outdated(rest),
            [b'$', ..] => Some(leading_name(&rest[1..]))
                .filter(|name| !name.is_empty())
                .map(|name| (Form::Dollar, 1 + name.len(), name)),
            [b'`', ..] => {
                is_in_code = !is_in_code;
                None
            }
            [b'\n' | b'\r', ..] => {
                is_in_code = false;
                None
            }
            _ => None,
        };
        let length = read.map_or(1, |(_, length, _)| length);
        found.extend(read.map(|(form, _, name)| {
            let span = Span::sized(at, length);
            Reference { form, span, raw: span.of(text), name, is_in_code }
        }));
        at += length;
    }
    found
}

/// Reads from `{{`, and gives the form, length and name.
fn braced(rest: &str) -> (Form, usize, &str) {
    let name = leading_name(rest[2..].trim_start_matches(BLANKS));
    let (mut at, mut depth, mut is_nested) = (2, 1, false);
    while depth > 0 {
        match &rest.as_bytes()[at..] {
            [] | [b'\n' | b'\r', ..] => return (Form::Invalid(Flaw::Unclosed), at, name),
            [b'{', b'{', ..] => (at, depth, is_nested) = (at + 2, depth + 1, true),
            [b'}', b'}', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    let form = match content(rest[2..at - 2].trim_matches(BLANKS)) {
        _ if is_nested => Form::Invalid(Flaw::Nested),
        Ok(_) if rest[at..].starts_with(">>(") => Form::Invalid(Flaw::FormatOutside),
        read => read.unwrap_or_else(Form::Invalid),
    };
    (form, at, name)
}

fn outdated(rest: &str) -> Option<(Form, usize, &str)> {
    let length = rest[2..].find(['{', '}', '\n', '\r'])?;
    let inside = rest[2..][..length].trim_matches(BLANKS);
    let form = match content(inside) {
        _ if !rest[2 + length..].starts_with('}') => return None,
        Ok(_) => Form::Outdated,
        Err(flaw) if inside.starts_with('.') || inside.ends_with('.') => Form::Invalid(flaw),
        // The shell's `${name:-default}`, and the like.
        Err(_) => return None,
    };
    Some((form, length + 3, leading_name(inside)))
}

/// Reads what stands between the braces: a name, its fields, and one format.
fn content(text: &str) -> Result<Form, Flaw> {
    let name = leading_name(text);
    let (path, format) = match text.split_once(">>") {
        _ if name.is_empty() => return Err(Flaw::Name),
        Some((path, format)) => (path, Some(format)),
        None => (text, None),
    };
    if format.is_some_and(|format| path.ends_with(BLANKS) || format.starts_with(BLANKS)) {
        return Err(Flaw::SpacedFormat);
    }
    let mut fields = &path[name.len()..];
    while !fields.is_empty() {
        fields = match fields.as_bytes()[0] {
            b'.' | b'[' => after_field(fields).ok_or(Flaw::Field)?,
            _ => return Err(Flaw::Name),
        };
    }
    let has_format_in_parentheses = format.is_some_and(|format| format.starts_with('('));
    if let Some(format) = format {
        let (word, after) = match format.strip_prefix('(') {
            Some(inner) => inner.split_once(')').ok_or(Flaw::FormatName)?,
            None => format.split_at(leading_word(format).len()),
        };
        if word.is_empty() || !after.is_empty() {
            return Err(if word.is_empty() { Flaw::FormatName } else { Flaw::AfterFormat });
        }
    }
    Ok(Form::Braced { has_fields: path.len() > name.len(), has_format_in_parentheses })
}

/// What follows the `.name`, `[index]` or `["key"]` that `text` starts with.
fn after_field(text: &str) -> Option<&str> {
    let rest = &text[1..];
    let after = match rest.chars().next()? {
        quote if QUOTES.contains(&quote) && text.starts_with('[') => rest[1..].split_once(quote)?.1,
        first if is_name_part(first) => rest.trim_start_matches(is_name_part),
        _ => return None,
    };
    if text.starts_with('[') { after.strip_prefix(']') } else { Some(after) }
}

/// `$name` or `$name(arguments)`.
pub struct Call<'s> {
    pub name: &'s str,
    /// With the `$`.
    pub name_span: Span,
    pub arguments: Option<Vec<Span>>,
    /// Where it ends.
    pub end: usize,
    /// The specification has a call only there. The form without them is newer.
    pub is_in_brackets: bool,
}

impl<'s> Call<'s> {
    /// The call, if the command is nothing else.
    pub fn of(text: &'s str, node: &Node) -> Option<Self> {
        let span = match node.kind {
            Kind::Command => trimmed(text, node.inside()),
            Kind::CommandCall => node.span,
            _ => return None,
        };
        let call = Self::starting(text, span).filter(|call| call.end == span.end())?;
        Some(Call { is_in_brackets: node.kind == Kind::Command, ..call })
    }

    /// The call that `span`, a part of a command in brackets, starts with.
    pub fn starting(text: &'s str, span: Span) -> Option<Self> {
        let name =
            Some(leading_name(span.of(text).strip_prefix('$')?)).filter(|it| !it.is_empty())?;
        let name_span = Span::sized(span.start(), 1 + name.len());
        let mut call =
            Call { name, name_span, arguments: None, end: name_span.end(), is_in_brackets: true };
        if text[call.end..span.end()].starts_with('(') {
            let (arguments, end) = arguments(text, Span::new(call.end + 1, span.end()))?;
            (call.arguments, call.end) = (Some(arguments), end);
        }
        Some(call)
    }
}

/// Splits at the commas outside quotes and brackets, up to the `)`. Also gives where that ends.
fn arguments(text: &str, list: Span) -> Option<(Vec<Span>, usize)> {
    let mut found = Vec::new();
    let (mut start, mut depth, mut open_quote) = (list.start(), 0_usize, None);
    for (offset, character) in list.of(text).char_indices() {
        match (character, open_quote) {
            (_, Some(quote)) => open_quote = Some(quote).filter(|&quote| quote != character),
            ('"' | '\'' | '`', _) => open_quote = Some(character),
            ('(' | '{' | '[', _) => depth += 1,
            (')', _) if depth == 0 => {
                let last = trimmed(text, Span::new(start, list.start() + offset));
                if !last.of(text).is_empty() {
                    found.push(last);
                }
                return Some((found, list.start() + offset + 1));
            }
            (')' | '}' | ']', _) => depth = depth.checked_sub(1)?,
            (',', _) if depth == 0 => {
                found.push(trimmed(text, Span::new(start, list.start() + offset)));
                start = list.start() + offset + 1;
            }
            _ => {}
        }
    }
    None
}
