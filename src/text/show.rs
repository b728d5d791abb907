//! Users' text, made fit to show.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::Path;

/// Bidirectional controls and zero-width characters.
pub fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{ad}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{2064}' | '\u{2066}'..='\u{2069}' | '\u{feff}'
    )
}

/// Spells out every character that a terminal would act on or hide.
pub fn visible(text: &str) -> Cow<'_, str> {
    let hidden = |c: char| {
        (c.is_control() && c != '\t')
            || (is_invisible(c) && c != '\u{200d}' && c != '\u{200c}')
            || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(hidden) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if hidden(character) {
            let _ = write!(shown, "<U+{:04X}>", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

/// At most one line and `limit` characters of `text`.
pub fn clip(text: &str, limit: usize) -> Cow<'_, str> {
    let mut characters = text.char_indices().enumerate();
    match characters.find(|&(count, (_, c))| count == limit || c == '\n' || c == '\r') {
        Some((_, (end, _))) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}

/// Users' text as a code span in a message.
pub fn code(text: &str) -> String {
    let text = clip(text, 80);
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}

/// The phrases as alternatives: `a, b or c`.
pub fn either(phrases: impl IntoIterator<Item = String>) -> String {
    let mut phrases = Vec::from_iter(phrases);
    match phrases.pop() {
        Some(last) if !phrases.is_empty() => format!("{} or {last}", phrases.join(", ")),
        last => last.unwrap_or_default(),
    }
}

pub fn plural(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('x') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}

/// Like [`visible`], but line feeds stay.
pub fn visible_lines(text: &str) -> String {
    text.split('\n').map(visible).collect::<Vec<Cow<str>>>().join("\n")
}

/// The path as the user gave it, without a leading `./` and with `/` between its parts.
pub fn display_name(path: &Path) -> String {
    let name = path
        .strip_prefix(".")
        .ok()
        .filter(|rest| !rest.as_os_str().is_empty())
        .unwrap_or(path)
        .to_string_lossy();
    if cfg!(windows) { name.replace('\\', "/") } else { name.into_owned() }
}
