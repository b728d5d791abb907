//! Findings with source excerpts, drawn by codespan-reporting.

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::{self, termcolor::Buffer};

use super::excerpt::Excerpts;
use super::{FileReport, Finding, shown_path};
use crate::text::visible;

/// Nobody reads past this many findings in one file. The other formats list them all.
const MAX_FINDINGS_SHOWN: usize = 200;

pub fn render(report: &FileReport, is_coloured: bool) -> String {
    let (first, rest) =
        report.diagnostics.split_at(report.diagnostics.len().min(MAX_FINDINGS_SHOWN));
    let (summaries, hidden): (Vec<_>, Vec<_>) = rest.iter().partition(|it| it.is_summary());
    let shown = first.iter().chain(summaries).map(|diagnostic| {
        let heading = if diagnostic.is_error() {
            codespan::Diagnostic::error()
        } else {
            codespan::Diagnostic::warning()
        };
        draw(
            Finding { checked: &report.source, diagnostic, paths: None },
            heading.with_code(diagnostic.rule),
            is_coloured,
        )
    });
    let mut text: String = shown.collect();
    if let hidden @ 1.. = hidden.len() {
        text += &format!(
            "and {hidden} more in {}; `--output-format concise` lists them all\n\n",
            shown_path(&report.source.name)
        );
    }
    text
}

/// The report's entries as plain notes, which are neither errors nor warnings.
pub fn render_notes(report: &FileReport, is_coloured: bool) -> String {
    let notes = report.diagnostics.iter().map(|diagnostic| Finding {
        checked: &report.source,
        diagnostic,
        paths: None,
    });
    notes.map(|note| draw(note, codespan::Diagnostic::note(), is_coloured)).collect()
}

fn draw(finding: Finding, heading: codespan::Diagnostic<usize>, is_coloured: bool) -> String {
    let diagnostic = finding.diagnostic;
    let primary = (codespan::LabelStyle::Primary, &diagnostic.place, &diagnostic.label);
    let secondary = diagnostic
        .related
        .iter()
        .map(|related| (codespan::LabelStyle::Secondary, &related.place, &related.message));
    let labels: Vec<_> = std::iter::once(primary).chain(secondary).collect();
    let (excerpts, ranges) = Excerpts::around(
        labels.iter().map(|&(_, place, _)| (finding.source_of(place), place.span)),
    );
    let labels = labels.iter().zip(ranges).map(|(&(style, _, message), (file, range))| {
        codespan::Label::new(style, file, range).with_message(visible(message))
    });
    let help = diagnostic.help.iter().map(|help| format!("help: {}", visible(help)));
    let stacks = diagnostic.stack_note().map(|note| visible(&note).into_owned());
    let drawing = heading
        .with_message(visible(&diagnostic.message))
        .with_labels_iter(labels)
        .with_notes_iter(stacks.into_iter().chain(help));

    let mut buffer = if is_coloured { Buffer::ansi() } else { Buffer::no_color() };
    match term::emit_to_write_style(&mut buffer, &term::Config::default(), &excerpts, &drawing) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
        Err(_) => super::concise::render(finding, is_coloured),
    }
}
