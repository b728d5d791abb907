//! Ends lines, and writes the comments and blank lines of the source.

use super::Writer;
use crate::engine::commands::Command;
use crate::engine::data::Comment;
use crate::text::LINE_BREAKS;

impl Writer<'_> {
    pub(super) fn has_blank_line_above(&self, offset: usize) -> bool {
        let above = self.source.line_of(offset).checked_sub(1);
        above.is_some_and(|line| self.source.line(line).of(&self.source.text).trim().is_empty())
    }

    pub(super) fn keep_blank_line(&mut self, offset: usize) {
        let line = self.source.line_of(offset);
        if std::mem::replace(&mut self.last_line, line) != line && self.has_blank_line_above(offset)
        {
            self.draft.text.push('\n');
        }
    }

    pub(super) fn comment_lines(&mut self, comments: &[&Comment]) {
        for comment in comments {
            if !self.draft.text.is_empty() && !self.draft.text.ends_with('\n') {
                self.draft.text.push('\n');
            }
            self.keep_blank_line(comment.span.start());
            self.comment(comment);
        }
    }

    pub(super) fn end_line(&mut self, comment: Option<&Comment>) {
        match comment {
            Some(comment) => {
                self.draft.text += "  ";
                self.comment(comment);
            }
            None => self.draft.text.push('\n'),
        }
    }

    fn comment(&mut self, comment: &Comment) {
        let words = comment.words.of(&self.source.text).trim_end().replace("\r\n", "\n");
        let is_block = comment.span.of(&self.source.text).starts_with("/*");
        for line in words.trim_start_matches(LINE_BREAKS).split(LINE_BREAKS) {
            // The stars down the side of a block comment are part of its markers.
            let starless = line
                .trim_start()
                .strip_prefix('*')
                .filter(|rest| is_block && (rest.is_empty() || rest.starts_with(' ')));
            let line = starless.unwrap_or(line);
            // Without a space, `#!` would be a directive and `#fff` would look like a value.
            let gap = if line.is_empty() || line.starts_with([' ', '\t', '#']) { "" } else { " " };
            // A command was meant for the source's own rules and layout.
            let prefix = if Command::parse(line).is_some() { " formerly" } else { "" };
            self.draft.text.extend(["#", prefix, gap, line, "\n"]);
        }
    }
}
