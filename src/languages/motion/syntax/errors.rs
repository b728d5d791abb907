//! The words for each syntax error.

use super::{Item, Kind, character_names};
use crate::diagnostic::Diagnostic;
use crate::text::{Edit, LINE_BREAKS, Span, code, nearest};

fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::syntax_error(span, message)
}

fn closer_of(opener: &str) -> &'static str {
    if opener == "[" { "]" } else { ")" }
}

/// The grammar has a node for every mistake but a NUL character.
pub fn unreadable(text: &str, near: usize) -> Diagnostic {
    match text.find('\0') {
        Some(at) => error(Span::sized(at, 1), "a NUL character cannot stand in a program")
            .with_help("remove it, or write the character `\\nil`"),
        None => error(Span::empty(near), "this is not Motion"),
    }
}

pub fn outside_list(item: &Item) -> Diagnostic {
    error(item.span, format!("{} stands outside any list", code(item.raw))).with_help(
        "put the expression in parentheses, or set `motion.parenthesisless = @true` in \
         motly-config.motly",
    )
}

pub fn unseparated(text: &str, atom: Span, next: Span) -> Diagnostic {
    error(Span::empty(next.start()), format!("nothing ends the atom {}", code(atom.of(text))))
        .with_help("put a space after it")
        .with_unsafe_fix("insert a space", [Edit::insert(next.start(), " ")])
}

pub fn keyword_in_array(span: Span) -> Diagnostic {
    error(span, "an array cannot hold a keyword")
        .with_help("write a string, or use `(make-object :name value)`")
}

pub fn stray_closer(text: &str, span: Span, opener: Option<Span>) -> Diagnostic {
    let closer = span.of(text);
    match opener {
        Some(opener) => error(span, format!("`{closer}` cannot close `{}`", opener.of(text)))
            .with_related(opener, "opened here")
            .correcting_to(closer_of(opener.of(text))),
        None => error(span, format!("this `{closer}` closes nothing"))
            .with_help("remove it, or add the bracket that it should close"),
    }
}

pub fn unclosed_bracket(text: &str, opener: Span, items: &[Item]) -> Diagnostic {
    let closer = closer_of(opener.of(text));
    let finding = error(opener, format!("this `{}` is never closed", opener.of(text)));
    let in_first_column =
        |item: &&Item| item.kind == Kind::List && text[..item.span.start()].ends_with(LINE_BREAKS);
    match items.iter().find(in_first_column) {
        Some(next) => finding
            .with_related(Span::sized(next.span.start(), 1), "this looks like the next form")
            .with_help(format!("add `{closer}` before the next form")),
        None => finding.with_help(format!("add `{closer}`")),
    }
}

pub fn unclosed_string(text: &str, span: Span) -> Diagnostic {
    let raw = span.of(text);
    let (width, help) = match raw.strip_prefix('#') {
        Some(rest) => {
            let quotes = rest.len() - rest.trim_start_matches('"').len();
            let closer = code(&rest[..quotes]);
            (1 + quotes, format!("end it with {closer}; a raw string cannot be empty"))
        }
        None => (
            1 + usize::from(raw.starts_with('^')),
            "end it with `\"`; a quote after a backslash does not count".to_owned(),
        ),
    };
    error(Span::sized(span.start(), width), "this string is never closed").with_help(help)
}

pub fn invalid_atom(text: &str, span: Span) -> Diagnostic {
    let raw = span.of(text);
    let not_a = |what: &str| error(span, format!("{} is not {what}", code(raw)));
    let unsigned = raw.trim_start_matches(['+', '-']);
    if let Some(odd) = raw.chars().find(|c| c.is_whitespace() || crate::text::is_invisible(*c)) {
        return error(span, format!("U+{:04X} does not separate atoms", u32::from(odd)))
            .with_help("write a plain space");
    }
    match raw.chars().next().unwrap_or_default() {
        _ if raw == "!=" => not_a("an operator").correcting_to("/="),
        _ if raw == "==" => not_a("an operator").correcting_to("="),
        _ if raw.contains(',') => not_a("an atom").with_help("separate items with spaces alone"),
        _ if unsigned.starts_with(|c: char| c.is_ascii_digit()) => not_a("a number").with_help(
            "write digits with at most one `.`, and end with a digit, `f`, `m` or `l`; there is \
             no exponent or hexadecimal form",
        ),
        '\\' => not_a("a character")
            .with_help(
                "after `\\`, write one character, a name such as `space`, `u` and hexadecimal \
                 digits, or `o` and octal digits",
            )
            .did_you_mean(nearest(&raw[1..], character_names()).map(|name| format!("\\{name}"))),
        '\'' | '`' => not_a("an atom")
            .with_help("Motion has no quoting: write `[a b]` for data and `\"a\"` for text"),
        '{' | '}' => not_a("an atom").with_help("write `(make-object :name value)` for an object"),
        ':' => not_a("a keyword").with_help("after `:`, use letters, digits and `_ - * .`"),
        _ if !raw.contains(char::is_alphanumeric) => {
            not_a("an operator").with_help("the operators are `+ - * / = /= < <= > >=`")
        }
        _ => not_a("a symbol").with_help(
            "start with a letter, `$` or `%`, and go on with letters, digits, `_ - .` and at \
             most one `:`",
        ),
    }
}
