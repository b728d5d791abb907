use super::Span;

/// Replaces a span of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The bytes to remove.
    pub span: Span,
    /// The text to put in their place.
    pub content: String,
}

impl Edit {
    pub(crate) fn replace(span: Span, content: impl Into<String>) -> Self {
        Self { span, content: content.into() }
    }

    pub(crate) fn insert(at: usize, content: impl Into<String>) -> Self {
        Self::replace(Span::empty(at), content)
    }

    pub(crate) fn delete(span: Span) -> Self {
        Self::replace(span, "")
    }

    /// Deletes `span` with the blanks before it, and its whole line if nothing else is there.
    pub(crate) fn delete_tidily(text: &str, span: Span) -> Self {
        let start = text[..span.start()].trim_end_matches(super::BLANKS).len();
        let end = super::skip_blanks(text, span.end());
        if !super::starts_line(text, start) {
            return Self::delete(Span::new(start, span.end()));
        }
        match super::line_break_at(text, end) {
            Some(line_break) => Self::delete(Span::new(start, end + line_break.len())),
            None => Self::delete(Span::new(span.start(), end)),
        }
    }
}

/// Applies edits that are in order and do not overlap.
pub fn apply_edits<'e>(text: &str, edits: impl IntoIterator<Item = &'e Edit>) -> String {
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in edits {
        result.push_str(&text[copied..edit.span.start()]);
        result.push_str(&edit.content);
        copied = edit.span.end();
    }
    result.push_str(&text[copied..]);
    result
}

/// The lengths of the start and the end that two texts share. Neither splits a character or a CRLF.
pub fn common_ends(old: &str, new: &str) -> (usize, usize) {
    let is_boundary = |text: &str, at: usize| {
        text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    let same = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let start = (0..=same).rfind(|&at| is_boundary(old, at) && is_boundary(new, at)).unwrap_or(0);
    let same = old[start..]
        .bytes()
        .rev()
        .zip(new[start..].bytes().rev())
        .take_while(|(a, b)| a == b)
        .count();
    (
        start,
        (0..=same)
            .rfind(|&length| {
                is_boundary(old, old.len() - length) && is_boundary(new, new.len() - length)
            })
            .unwrap_or(0),
    )
}
