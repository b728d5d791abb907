//! The canonical layout of a LACL text: no indentation, and single spaces between tokens.

use super::syntax::{Document, Line, Role, Token};
use crate::engine::Verbatim;
use crate::options::FormatOptions;
use crate::pretty::Layout;
use crate::text::{BLANKS, blanks_before, first_line_break, has_blank_line, line_end};

pub fn print(document: &Document, verbatim: &Verbatim, options: &FormatOptions) -> String {
    let text = document.text;
    let line_break = options.line_ending.line_break(|| {
        first_line_break(&text[document.lines.first().map_or(0, |it| it.span().start())..])
    });
    let mut layout = Layout::new(options, line_break, text.len());
    lay_out(document, verbatim, &mut layout);
    layout.finish()
}

fn lay_out<'s>(document: &Document<'s>, verbatim: &Verbatim, layout: &mut Layout<'s>) {
    let text = document.text;
    let mut end = 0;
    for (index, line) in document.lines.iter().enumerate() {
        let span = line.span();
        let Some(gap) = text.get(end..span.start()) else { continue };
        layout.line("", has_blank_line(gap) || starts_section(document, index));
        end = span.end();
        if let Some(kept) =
            verbatim.regions.get(&span.start()).or(verbatim.skipped.get(&span.start()))
        {
            // A region that opens inside a skipped list goes on after it.
            let inner = document.lines[index..].iter().map(|line| line.span().start());
            let regions = inner
                .take_while(|&start| start < kept.end())
                .filter_map(|start| verbatim.regions.get(&start));
            end = line_end(text, regions.fold(*kept, |kept, &region| kept.to(region)).end());
            layout
                .verbatim_lines(&text[span.start() - blanks_before(text, span.start()).len()..end]);
        } else if line.cut_url(text).is_some() || line.signed_item(text).is_some() {
            layout.text(span.of(text).trim_end_matches(BLANKS));
        } else {
            lay_out_line(text, line, layout);
        }
    }
}

/// Whether a section's header, with the comments on top of it, starts here after other content.
fn starts_section(Document { lines, text, .. }: &Document, index: usize) -> bool {
    let role = |line: &Line| line.tokens.first().map(|token| token.role);
    let follows_content = index
        .checked_sub(1)
        .and_then(|previous| role(&lines[previous]))
        .is_some_and(|role| !matches!(role, Role::Level | Role::Template));
    follows_content
        && lines[index..].iter().find(|line| role(line).is_some()).is_some_and(|header| {
            role(header) == Some(Role::Level)
                && !has_blank_line(&text[lines[index].span().start()..header.span().start()])
        })
}

fn lay_out_line<'s>(text: &'s str, line: &Line, layout: &mut Layout<'s>) {
    let mut previous = None;
    for &Token { span, role } in &line.tokens {
        let is_tight = matches!(role, Role::Closer | Role::Colon | Role::Repeat);
        if !is_tight && previous.is_some_and(|previous| previous != Role::Opener) {
            layout.text(" ");
        }
        layout.text(span.of(text));
        previous = Some(role);
    }
    if let Some(comment) = line.comment {
        // `a//b` may have been meant as one value, so it stays in one piece.
        let gap = if previous.is_none() || line.cut_value().is_some() { "" } else { "  " };
        layout.line_comment(gap, comment.of(text).trim_end_matches(BLANKS));
    }
}
