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
    if !cfg!(windows) {
        return name.into_owned();
    }
    without_verbatim_prefix(&name).as_deref().unwrap_or(&name).replace('\\', "/")
}

/// The usual spelling of a Windows path that starts with `\\?\`, if it has one.
pub fn without_verbatim_prefix(path: &str) -> Option<String> {
    let rest = path.strip_prefix(r"\\?\")?;
    let on_drive = || (rest.get(1..3) == Some(r":\")).then(|| rest.to_owned());
    rest.strip_prefix(r"UNC\").map(|share| format!(r"\\{share}")).or_else(on_drive)
}

#[cfg(test)]
mod tests {
    #[test]
    fn drives_and_shares_have_a_usual_spelling() {
        let usual = super::without_verbatim_prefix;
        assert_eq!(usual(r"\\?\C:\a\b").as_deref(), Some(r"C:\a\b"));
        assert_eq!(usual(r"\\?\UNC\host\share\b").as_deref(), Some(r"\\host\share\b"));
        assert_eq!(usual(r"\\?\Volume{1}\b"), None);
        assert_eq!(usual(r"C:\a"), None);
    }
}
