//! The canonical layout of a LACL text: no indentation, and single spaces between tokens.

use rustc_hash::FxHashMap;

use super::rules::truncated_url;
use super::syntax::{self, Document, Line, Role, Token, suppressions};
use crate::diagnostic::Diagnostic;
use crate::engine::suppression::Command;
use crate::options::FormatOptions;
use crate::pretty::{Layout, Printer};
use crate::text::{BLANKS, Span, blanks_before, first_line_break, has_blank_line, line_end};

pub fn format(text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
    let document = syntax::parse(text)?;
    let line_break = options.line_ending.line_break(|| {
        first_line_break(&text[document.lines.first().map_or(0, |it| it.span().start())..])
    });
    let mut printer = Printer::new(options, line_break, text.len());
    printer.print(&mut lay_out(&document));
    let formatted = printer.finish();
    if formatted != text && !syntax::parse(&formatted).is_ok_and(|new| is_same(&document, &new)) {
        let what = "formatting would change a value or a comment";
        return Err(vec![Diagnostic::internal_error(Span::default(), what)]);
    }
    Ok(formatted)
}

fn lay_out<'s>(document: &Document<'s>) -> Layout<'s> {
    let text = document.text;
    let verbatim = verbatim_regions(document);
    let mut layout = Layout::default();
    let mut end = 0;
    for (index, line) in document.lines.iter().enumerate() {
        let span = line.span();
        let Some(gap) = text.get(end..span.start()) else { continue };
        layout.line("", has_blank_line(gap) || starts_section(document, index));
        end = span.end();
        if let Some(&region_end) = verbatim.get(&span.start()) {
            end = line_end(text, region_end);
            layout
                .verbatim_lines(&text[span.start() - blanks_before(text, span.start()).len()..end]);
        } else if truncated_url::cut_url(text, line).is_some() || line.signed_item(text).is_some() {
            layout.text(span.of(text).trim_end_matches(BLANKS));
        } else {
            lay_out_line(text, line, &mut layout);
        }
    }
    layout
}

/// The end of each region to leave as it is, by its start.
fn verbatim_regions(document: &Document) -> FxHashMap<usize, usize> {
    suppressions::find(document)
        .into_iter()
        .filter(|comment| matches!(comment.command, Command::FormatSkip | Command::FormatOff))
        .filter_map(|comment| comment.subject.map(|region| (region.start(), region.end())))
        .collect()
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

fn is_same(old: &Document, new: &Document) -> bool {
    fn words<'d>(text: &'d str, line: &'d Line) -> impl Iterator<Item = &'d str> {
        let comment = line.comment.map(|comment| comment.of(text).trim_end_matches(BLANKS));
        line.tokens.iter().map(|token| token.span.of(text)).chain(comment)
    }
    old.lines.len() == new.lines.len()
        && old.lines.iter().zip(&new.lines).all(|(before, after)| {
            words(old.text, before).eq(words(new.text, after))
                && before.cut_value().is_some() == after.cut_value().is_some()
        })
}
