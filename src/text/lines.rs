//! Questions about lines. LF, CRLF and a lone CR each end one.

use super::Span;

pub const BLANKS: [char; 2] = [' ', '\t'];
pub const LINE_BREAKS: [char; 2] = ['\n', '\r'];

pub fn has_line_break(text: &str) -> bool {
    text.bytes().any(|byte| byte == b'\n' || byte == b'\r')
}

/// Whether `gap` holds a whole line of nothing but blanks.
pub fn has_blank_line(gap: &str) -> bool {
    // Most gaps are one line feed and some indentation.
    if !has_line_break(gap.strip_prefix('\n').unwrap_or(gap)) {
        return false;
    }
    let mut at = line_end(gap, 0);
    while let Some(line_break) = line_break_at(gap, at) {
        let content = skip_blanks(gap, at + line_break.len());
        if line_break_at(gap, content).is_some() {
            return true;
        }
        at = line_end(gap, content);
    }
    false
}

pub fn line_break_at(text: &str, at: usize) -> Option<&'static str> {
    match text.as_bytes().get(at..)? {
        [b'\r', b'\n', ..] => Some("\r\n"),
        [b'\r', ..] => Some("\r"),
        [b'\n', ..] => Some("\n"),
        _ => None,
    }
}

/// The line break that `text` uses first.
pub fn first_line_break(text: &str) -> &'static str {
    line_break_at(text, line_end(text, 0)).unwrap_or("\n")
}

/// The first line break after `from` that none of the `skipped` spans, which are in order, holds.
pub fn first_line_break_outside(
    text: &str,
    from: usize,
    skipped: impl IntoIterator<Item = Span>,
) -> &'static str {
    let mut at = line_end(text, from);
    for span in skipped {
        if span.contains(at) {
            at = line_end(text, span.end());
        }
    }
    line_break_at(text, at).unwrap_or_else(|| first_line_break(text))
}

/// The offset of the next line break, or of the end of the text.
pub fn line_end(text: &str, from: usize) -> usize {
    let rest = &text.as_bytes()[from..];
    from + rest.iter().position(|&byte| byte == b'\n' || byte == b'\r').unwrap_or(rest.len())
}

pub fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind(LINE_BREAKS).map_or(super::content_start(text).min(at), |found| found + 1)
}

pub fn next_line_start(text: &str, from: usize) -> usize {
    let end = line_end(text, from);
    end + line_break_at(text, end).map_or(0, str::len)
}

pub fn skip_blanks(text: &str, from: usize) -> usize {
    text.len() - text[from..].trim_start_matches(BLANKS).len()
}

/// Whether only blanks stand before `at` on its line.
pub fn starts_line(text: &str, at: usize) -> bool {
    let before = text[..at].trim_end_matches(BLANKS);
    before.is_empty() || before == super::BOM || before.ends_with(LINE_BREAKS)
}

/// A line break and the indentation of the line that holds `at`.
pub fn new_line_like(text: &str, at: usize) -> String {
    let start = line_start(text, at);
    format!("{}{}", first_line_break(&text[at..]), &text[start..skip_blanks(text, start)])
}

/// The blanks that stand directly before `at`.
pub fn blanks_before(text: &str, at: usize) -> &str {
    &text[text[..at].trim_end_matches(BLANKS).len()..at]
}
