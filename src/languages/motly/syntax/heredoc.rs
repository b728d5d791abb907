//! The lines and the value of a `<<<...>>>` string.

use crate::diagnostic::Diagnostic;
use crate::text::{BLANKS, Span};

pub struct Heredoc<'s> {
    /// Whether text follows `<<<` on its line.
    pub is_inline: bool,
    body: &'s str,
    body_offset: usize,
}

#[derive(Clone, Copy)]
pub struct Line<'s> {
    /// From the start of `<<<`.
    pub offset: usize,
    /// Without its line break.
    pub text: &'s str,
}

impl<'s> Line<'s> {
    pub fn indent(&self) -> &'s str {
        &self.text[..self.text.len() - self.text.trim_start_matches(BLANKS).len()]
    }

    pub fn is_blank(&self) -> bool {
        self.indent().len() == self.text.len()
    }

    /// The line as the value holds it.
    pub fn dedented(&self, baseline: usize) -> &'s str {
        if self.is_blank() { "" } else { &self.text[self.indent().len().min(baseline)..] }
    }

    /// Whether white space other than spaces and tabs stands at its start, or around a `>>>`.
    pub fn has_unusual_space(&self) -> bool {
        let content = self.text.trim_matches(BLANKS);
        content.starts_with(is_any_space) || self.trimmed_of_any_space() == ">>>"
    }

    pub fn trimmed_of_any_space(&self) -> &'s str {
        self.text.trim_matches(is_any_space)
    }
}

/// White space as JavaScript defines it.
fn is_any_space(character: char) -> bool {
    (character.is_whitespace() && character != '\u{85}') || character == '\u{feff}'
}

/// The length of the blanks and line break that `after_opener` starts with, if it does.
pub fn opening_line_length(after_opener: &str) -> Option<usize> {
    let rest = after_opener.trim_start_matches(BLANKS);
    let rest = rest.strip_prefix("\r\n").or_else(|| rest.strip_prefix('\n'))?;
    Some(after_opener.len() - rest.len())
}

/// Only a line feed ends a heredoc's line, so such a file would silently get another value.
pub fn refuse_lone_carriage_return(raw: &str, span: Span) -> Result<(), Box<Diagnostic>> {
    if crate::text::line_break_at(raw, crate::text::skip_blanks(raw, 3)) != Some("\r") {
        return Ok(());
    }
    let error = Diagnostic::syntax_error(
        Span::sized(span.start(), 3),
        "a heredoc's lines cannot end with a lone carriage return",
    );
    Err(error.with_help("save the file with LF or CRLF line endings").into())
}

impl<'s> Heredoc<'s> {
    /// `raw` runs from `<<<` to `>>>`.
    pub fn new(raw: &'s str) -> Self {
        let inner = &raw[3..raw.len() - 3];
        match opening_line_length(inner) {
            Some(length) => Self {
                is_inline: false,
                body: inner[length..].trim_end_matches(BLANKS),
                body_offset: 3 + length,
            },
            None => Self { is_inline: true, body: inner, body_offset: 3 },
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = Line<'s>> + use<'s> {
        let mut next = self.body_offset;
        self.body.split_inclusive('\n').map(move |line| {
            let offset = next;
            next += line.len();
            let text =
                line.strip_suffix("\r\n").or_else(|| line.strip_suffix('\n')).unwrap_or(line);
            Line { offset, text }
        })
    }

    /// The line whose indentation every line loses.
    pub fn first_line(&self) -> Option<Line<'s>> {
        self.lines().find(|line| !line.is_blank())
    }

    pub fn baseline(&self) -> usize {
        self.first_line().map_or(0, |line| line.indent().len())
    }

    pub fn under_indented_lines(&self) -> impl Iterator<Item = Line<'s>> + use<'s> {
        let baseline = self.baseline();
        self.lines().filter(move |line| !line.is_blank() && line.indent().len() < baseline)
    }

    /// Whether every reader gets the same value however far the lines are indented.
    pub fn can_be_reindented(&self) -> bool {
        !self.is_inline
            && self.under_indented_lines().next().is_none()
            && !self.lines().any(|line| line.has_unusual_space() || line.text.contains('\r'))
    }

    pub fn value(&self) -> String {
        let baseline = self.baseline();
        let mut value = String::with_capacity(self.body.len());
        for line in self.lines() {
            value.push_str(line.dedented(baseline));
            value.push('\n');
        }
        if !self.body.ends_with('\n') {
            value.pop();
        }
        value
    }
}
