//! A Malloy comment governs the annotations that follow it, and the line of code that they are on.

use super::scanner::Scan;
use super::token::Kind;
use crate::engine::Site;
use crate::text::{Span, has_line_break, line_end, starts_line};

pub fn of(text: &str, scan: &Scan, comment: Span) -> Site {
    let following = &scan.tokens[scan.tokens_before(comment.start()).len()..];
    let first = following.first().filter(|first| {
        first.kind != Kind::End
            && has_line_break(&text[comment.end()..first.span.start()])
            && starts_line(text, comment.start())
    });
    let subject = first.map(|first| {
        let line = Span::new(first.span.start(), line_end(text, first.span.start()));
        // The annotations may start at the end of that line, as after `aggregate:`.
        let annotations =
            &scan.annotations[scan.annotations.partition_point(|it| it.span < comment)..];
        let opener = annotations.first().filter(|it| line.contains(it.span.start()));
        let run = annotations.iter().take_while(|it| Some(it.object) == opener.map(|it| it.object));
        let Some(last) = run.last() else { return line };
        let code = scan.tokens.get(scan.tokens_before(last.span.end()).len());
        line.to(last.span).to(code.map_or(line, |code| name_end(scan, code.span)))
    });
    Site { subject, is_never_formatted: true, list: None }
}

/// The token, or after a keyword the name that it defines.
fn name_end(scan: &Scan, code: Span) -> Span {
    match &scan.tokens[scan.tokens_before(code.start()).len()..] {
        [keyword, name, ..]
            if matches!(keyword.kind, Kind::Keyword(_)) && name.kind == Kind::Word =>
        {
            name.span
        }
        [token, ..] if token.kind != Kind::End => token.span,
        _ => Span::empty(code.start()),
    }
}
