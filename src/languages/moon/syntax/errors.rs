//! Says what is wrong where the grammar found a mistake, and what to type.

use super::{Entry, Kind, Name, literal};
use crate::diagnostic::Diagnostic;
use crate::text::{Span, code, has_line_break, line_end};

fn error(span: Span, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::syntax_error(span, message).with_help(help)
}

/// Advises quotes for the text from `start` to the end of its line.
fn quote_from(text: &str, start: usize) -> String {
    let rest = &text[start..line_end(text, start)];
    let words = rest.split(" #").next().unwrap_or(rest).trim_end();
    format!("if this is text, quote it: {}", code(&literal::quote(words)))
}

fn closer_of(opener: &str) -> char {
    if opener == "[" { ']' } else { '}' }
}

pub fn unreadable(near: usize) -> Diagnostic {
    error(Span::empty(near), "the text near here is not Moon", "write items as `name: value`")
}

pub fn unclosed(text: &str, opener: Span) -> Diagnostic {
    let bracket = opener.of(text);
    let help = format!("add `{}`; a `#` before it on its line would hide it", closer_of(bracket));
    error(opener, format!("this `{bracket}` is never closed"), help)
}

pub fn hidden_in_object(name: Span) -> Diagnostic {
    error(name, "an item inside an object cannot be hidden", "move it to the top level")
}

pub fn too_large(span: Span) -> Diagnostic {
    error(span, "this number does not fit in 64 bits", "quote it to keep it as text")
}

pub fn complex(span: Span) -> Diagnostic {
    error(span, "this is not a complex number", "write one as `2i`, `1+2i` or `0-2i`")
}

pub fn no_value(text: &str, item: Span) -> Diagnostic {
    let rest = &text[item.end()..line_end(text, item.end())];
    let words = rest.trim_start();
    if words.starts_with('#') || words.is_empty() || words.starts_with([';', '}', ']']) {
        let help = "write a value, or `\"\"` for an empty string; a value with `#` needs quotes";
        return error(item, format!("{} has no value", code(item.of(text))), help);
    }
    let start = item.end() + rest.len() - words.len();
    let span = Span::sized(start, words.find(':').map_or(0, |colon| colon + 1));
    error(span, "a colon makes a name of what comes before it", quote_from(text, start))
}

pub fn unexpected(
    text: &str,
    span: Span,
    opener: Option<Span>,
    previous: Option<&Entry>,
) -> Diagnostic {
    let found = span.of(text);
    let bracket = opener.map(|opener| opener.of(text));
    match (found, bracket) {
        ("]" | "}", None) => {
            error(span, format!("this `{found}` closes nothing"), "remove it, or quote the text")
        }
        ("]" | "}", Some(bracket)) => {
            let help = format!("write `{}`", closer_of(bracket));
            error(span, format!("`{found}` cannot close `{bracket}`"), help)
                .with_related(opener.unwrap_or(span), "opened here")
        }
        (";", _) => error(span, "this `;` ends no value", "remove it"),
        (_, Some("[")) => error(
            span,
            "a list holds values without names",
            "put `name: value` in braces, or quote text that holds a colon",
        ),
        _ => without_name(text, span, previous),
    }
}

fn without_name(text: &str, span: Span, previous: Option<&Entry>) -> Diagnostic {
    let found = span.of(text);
    let on_this_line =
        previous.filter(|entry| !has_line_break(&text[entry.span.end()..span.start()]));
    match on_this_line {
        _ if found.starts_with(',') => {
            error(span, "Moon has no commas", "separate items with a line break")
        }
        _ if text[span.end()..].starts_with(':') && found.starts_with(['"', '\'']) => error(
            span,
            "a name cannot be quoted",
            "drop the quotes and any spaces, and put `\\` before each colon in it",
        ),
        Some(entry) if entry.semicolon.is_none() && entry.value.inside().is_none() => {
            let message = format!("the value ends at {}, but more follows", code(entry.value.raw));
            let is_unquoted = entry.value.kind != Kind::Quoted || entry.value.raw.starts_with('\'');
            let help = match is_unquoted {
                true => quote_from(text, entry.value.span.start()),
                false => "write a quote inside a string as `\\\"`".to_owned(),
            };
            error(span, message, help)
        }
        _ if text[span.end()..].starts_with(':') => {
            error(span, format!("{} cannot be a name", code(found)), "start it with a letter")
        }
        _ if found.starts_with('{') && previous.is_none() => error(
            Span::sized(span.start(), 1),
            "this object has no name",
            "the top level needs no braces",
        ),
        _ => error(
            Span::new(span.start(), span.end().min(line_end(text, span.start()))),
            format!("{} is not an item", code(found)),
            "write `name: value`",
        ),
    }
}

/// `name` is that of the item whose value this is.
pub fn malformed(
    text: &str,
    span: Span,
    name: Option<Name>,
    previous: Option<&Entry>,
) -> Diagnostic {
    let found = span.of(text);
    let first_line = Span::new(span.start(), span.end().min(line_end(text, span.start())));
    if let Some(label) = found.strip_prefix("<<") {
        let label = &label[..line_end(label, 0)];
        if label.is_empty() || first_line == span {
            let help = "write `<<`, capital letters, and at once a line break, as in `<<END`";
            return error(span, "this does not open a heredoc", help);
        }
        let help = format!("end it with a line that is exactly {}, not indented", code(label));
        return error(first_line, "this heredoc is never closed", help);
    }
    match found.chars().next() {
        Some(quote @ ('"' | '\'' | '`')) => {
            let help = format!("add {}", code(&quote.to_string()));
            error(first_line, "this string is never closed", help)
        }
        _ if found == "@" => error(span, "this `@` names nothing", "write `@name`, or quote it"),
        _ if found.ends_with('\\') && span.end() == text.len() => {
            error(span, "the file ends in a backslash", "write `\\\\` for a backslash")
        }
        _ if !text[span.end()..].starts_with(':') || !found.contains(char::is_whitespace) => {
            error(span, format!("{} is not a number", code(found)), quote_from(text, span.start()))
        }
        Some(',') if name.is_none() => without_name(text, span, previous),
        _ if name.is_some() => error(
            first_line,
            "a bare string cannot hold a colon",
            format!("end it with `;` before the next name; {}", quote_from(text, span.start())),
        ),
        _ => error(
            first_line,
            "a name cannot hold a space",
            "write the name as one word, with its colon right after it",
        ),
    }
}
