//! Formatting with the smallest edits. The configuration decides the style, not the editor's options.

use lsp_types::{DocumentFormattingParams, DocumentRangeFormattingParams, TextEdit};

use super::buffer::Buffer;
use super::diagnostics::with_context;
use super::difference::edits_between;
use super::line_endings::is_converted_on_save;
use super::refusal::Refusal;
use crate::diagnostic::Scope;
use crate::engine::{Formatted, LintContext};
use crate::options::{FormatOptions, LineEnding};
use crate::text::{Edit, Span, apply_edits};
use crate::workspace::Workspace;

/// `None` for an excluded buffer, and for faults that the diagnostics already show.
fn formatted(
    workspace: &Workspace,
    buffer: &Buffer,
) -> Result<Option<(String, FormatOptions)>, Refusal> {
    if workspace.is_excluded(&buffer.path, false) {
        return Ok(None);
    }
    let Ok(mut settings) = workspace.settings(&buffer.path) else { return Ok(None) };
    if is_converted_on_save(buffer, settings.format.line_ending) {
        settings.format.line_ending = LineEnding::Auto;
    }
    let errors = match buffer.language.format_sound_parts(buffer.text(), &settings.format) {
        Ok(Formatted { new_text: Some(text), .. }) => return Ok(Some((text, settings.format))),
        Ok(Formatted { errors, .. }) | Err(errors) => errors,
    };
    if errors.is_empty() {
        return Ok(Some((buffer.text().to_owned(), settings.format)));
    }
    match errors.into_iter().find(|error| error.info.scope == Scope::Command) {
        Some(error) => Err(Refusal::failed(error.message)),
        None => Ok(None),
    }
}

pub fn whole(
    workspace: &Workspace,
    buffer: &Buffer,
    _: DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>, Refusal> {
    Ok(formatted(workspace, buffer)?
        .map(|(text, _)| buffer.positions.text_edits(&edits_between(buffer.text(), &text))))
}

/// The edits on the selected lines. The range grows if they alone would change the file, as half
/// of a heredoc's would.
pub fn range(
    workspace: &Workspace,
    buffer: &Buffer,
    params: DocumentRangeFormattingParams,
) -> Result<Option<Vec<TextEdit>>, Refusal> {
    let Some((whole, options)) = formatted(workspace, buffer)? else { return Ok(None) };
    let (text, source) = (buffer.text(), &buffer.positions.source);
    let edits = edits_between(text, &whole);
    let selection = buffer.positions.span(params.range);
    let first = source.line_of(selection.start());
    let last = source.line_of(selection.end().saturating_sub(1).max(selection.start()));
    let is_sound = |partial: &str| {
        let keeps_meaning =
            |context: &LintContext| buffer.language.means_the_same(text, partial, context);
        let Ok(again) = buffer.language.format_sound_parts(partial, &options) else { return false };
        again.new_text.as_deref().unwrap_or(partial) == whole
            && with_context(workspace, &buffer.path, keeps_meaning) == Some(true)
    };
    let mut margin = 0;
    while margin <= source.line_count() {
        let lines: Span = source.line(first.saturating_sub(margin)).to(source.line(last + margin));
        let is_near =
            |edit: &&Edit| lines.start() <= edit.span.end() && edit.span.start() <= lines.end();
        let chosen: Vec<Edit> = edits.iter().filter(is_near).cloned().collect();
        if chosen.len() == edits.len() || is_sound(&apply_edits(text, &chosen)) {
            return Ok(Some(buffer.positions.text_edits(&chosen)));
        }
        margin = margin * 2 + 1;
    }
    Ok(Some(buffer.positions.text_edits(&edits)))
}
