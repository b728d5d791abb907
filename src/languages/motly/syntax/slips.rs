//! Text that was meant as one string and reads as something else.
//!
//! The formatter, the rules and the syntax errors share these tests, so that the formatter
//! keeps exactly what lint reports.

use super::literal::{self, is_bare, is_bare_character};
use super::{Kind, RunOn, Statement, ValueKind};
use crate::diagnostic::Diagnostic;
use crate::text::{BLANKS, Span, blanks_before, code, starts_line};

/// How `next` continues `previous`, if it looks as if it does.
pub fn run_on(text: &str, previous: &Statement, next: &Statement) -> Option<RunOn> {
    if !matches!(next.kind, Kind::Flag | Kind::Delete) || next.span.of(text).contains('`') {
        return None;
    }
    let (before, gap) = (previous.span.of(text), &text[previous.span.end()..next.span.start()]);
    if next.kind == Kind::Delete {
        return (gap.is_empty() && before.ends_with(is_bare_character)).then_some(RunOn::Hyphen);
    }
    let value = previous.value().filter(|_| previous.block().is_none()).map(|value| value.kind);
    let after_number =
        matches!(value, Some(ValueKind::Number)) || previous.run_on == Some(RunOn::DigitGroup);
    match gap {
        " " if after_number
            || matches!(value, Some(ValueKind::Bare))
            || previous.run_on.is_some() =>
        {
            Some(RunOn::Word)
        }
        "," if after_number
            && next.path.first().is_some_and(|name| literal::has_shape(name.text(), "999")) =>
        {
            Some(RunOn::DigitGroup)
        }
        _ => None,
    }
}

fn is_colour(word: &str) -> bool {
    word.strip_prefix('#').is_some_and(|digits| {
        matches!(digits.len(), 3 | 4 | 6 | 8) && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
    })
}

/// The word of `comment` that was meant as the value, given that it directly follows an operator.
///
/// A colour always was. Another word was if the comment holds nothing else, unless a value
/// that could not be a key comes next.
pub fn value_in_comment(text: &str, comment: Span, value_follows: bool) -> Option<Span> {
    let whole = comment.of(text).trim_end_matches(BLANKS);
    let word = &whole[..1 + literal::bare_length(&whole[1..])];
    if is_colour(word) {
        return Some(Span::sized(comment.start(), word.len()));
    }
    (!value_follows && is_bare(&word[1..]) && !whole.contains(BLANKS))
        .then(|| Span::sized(comment.start(), whole.len()))
}

/// The `#fff` of `color = #fff`, in a statement that took the next word as its value instead.
pub fn swallowed_value(text: &str, statement: &Statement) -> Option<Span> {
    let value = statement.value()?;
    let start = crate::text::skip_blanks(
        text,
        statement.punctuation().filter(|_| statement.kind != Kind::Element)?.end(),
    );
    if !text[start..].starts_with('#') {
        return None;
    }
    let comment = Span::new(start, crate::text::line_end(text, start));
    value_in_comment(text, comment, !matches!(value.kind, ValueKind::Bare))
}

/// Whether the value is a bare word that stands where the next key would, right below this one.
pub fn takes_next_key(text: &str, statement: &Statement) -> bool {
    let Some(value) = statement.value() else { return false };
    let (key, word) = (statement.span.start(), value.span.start());
    matches!(value.kind, ValueKind::Bare)
        && statement.kind != Kind::Element
        && starts_line(text, word)
        && starts_line(text, key)
        && blanks_before(text, key) == blanks_before(text, word)
        && swallowed_value(text, statement).is_none()
}

/// The colour that starts a comment in an array, unless it may be an element commented out.
pub fn colour_in_array(text: &str, comment: Span) -> Option<Span> {
    let word = value_in_comment(text, comment, true)?;
    let digits = &word.of(text)[1..];
    let rest = text[word.end()..comment.end()].trim_start_matches(BLANKS);
    let has_letter = digits.contains(|c: char| c.is_ascii_alphabetic());
    let is_word_or_number = !has_letter || !digits.contains(|c: char| c.is_ascii_digit());
    let repeats = digits.bytes().all(|byte| byte == digits.as_bytes()[0]);
    let is_listed = rest.is_empty() || rest.starts_with([',', ']']);
    (is_listed && (repeats || !is_word_or_number || (has_letter && digits.len() >= 6)))
        .then_some(word)
}

/// The finding for a value at `span` that needs quotes.
pub fn unquoted_value(text: &str, span: Span) -> Diagnostic {
    let typed = span.of(text);
    let quoted = literal::quote(typed);
    let finding = Diagnostic::new(span, format!("{} needs quotes", code(typed)));
    let finding = match typed.chars().find(|&c| !is_bare_character(c)) {
        Some('#') => finding.labelled("`#` starts a comment"),
        Some(' ') => finding.labelled("a bare string cannot hold a space"),
        Some(accent) if is_combining_accent(accent) => {
            finding.labelled(format!("a bare string cannot hold {}", name_accent(accent)))
        }
        Some(character) => {
            finding.labelled(format!("a bare string cannot hold {}", code(&character.to_string())))
        }
        None => finding,
    };
    let finding = finding.suggesting("quote it", &quoted);
    match literal::date_parts(typed) {
        Some(_) => {
            finding.with_help(format!("write `@{typed}` for a date, or `{quoted}` for a string"))
        }
        None => finding,
    }
}

/// Some systems write `é` as `e` and one of these. It looks the same, and is no bare character.
pub fn is_combining_accent(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36f}')
}

pub fn name_accent(accent: char) -> String {
    format!("an accent that is a character of its own (U+{:04X})", u32::from(accent))
}

/// A dotted path with backticks around each part that needs them.
pub fn with_backticks(path: &str) -> String {
    if path.split('.').any(str::is_empty) {
        return literal::spell_name(path).into_owned();
    }
    path.split('.').map(literal::spell_name).collect::<Vec<_>>().join(".")
}
