//! A Malloy comment governs the annotations that follow it, up to the code that they are on.

use super::scanner::Annotation;
use crate::engine::Site;
use crate::text::{Span, has_line_break, starts_line};

pub fn of(text: &str, annotations: &[Annotation], comment: Span) -> Site {
    let following = &annotations[annotations.partition_point(|it| it.span < comment)..];
    let first = following.first().filter(|first| {
        // Only comments, and the code on the annotation's own line, may stand between.
        let between = &text[comment.end()..first.span.start()];
        let earlier_lines = between.rsplit_once(['\n', '\r']).map_or("", |(lines, _)| lines);
        let is_trivia =
            |line: &str| line.is_empty() || line.starts_with("//") || line.starts_with("--");
        has_line_break(between)
            && starts_line(text, comment.start())
            && earlier_lines.lines().map(str::trim).all(is_trivia)
    });

    let last =
        following.iter().take_while(|next| Some(next.object) == first.map(|it| it.object)).last();
    let subject = first.zip(last).map(|(first, last)| first.span.to(last.span));
    Site { subject, is_never_formatted: true, list: None }
}
