//! Formatting with the smallest edits. The configuration decides the style, not the editor's options.

use lsp_types::{DocumentFormattingParams, DocumentRangeFormattingParams, TextEdit};

use super::buffer::Buffer;
use super::diagnostics::with_context;
use super::difference::edits_between;
use super::requests::Refusal;
use crate::diagnostic::Scope;
use crate::engine::Formatted;
use crate::options::FormatOptions;
use crate::text::{Edit, Span, apply_edits};
use crate::workspace::Workspace;

/// `None` for an excluded buffer, and for faults that the diagnostics already show.
fn formatted(
    workspace: &Workspace,
    buffer: &Buffer,
) -> Result<Option<(String, FormatOptions)>, Refusal> {
    let Some(settings) = workspace
        .settings(&buffer.path)
        .ok()
        .filter(|_| !workspace.is_excluded(&buffer.path, false))
    else {
        return Ok(None);
    };
    match buffer.language.format_sound_parts(buffer.text(), &settings.format) {
        Ok(Formatted { text, errors }) if errors.is_empty() || text != buffer.text() => {
            Ok(Some((text, settings.format)))
        }
        Ok(Formatted { errors, .. }) | Err(errors) => match errors
            .into_iter()
            .find(|error| error.info.scope == Scope::Command)
        {
            Some(error) => Err(Refusal::new(lsp_server::ErrorCode::RequestFailed, error.message)),
            None => Ok(None),
        },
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
    let (first, last) = (
        source.line_of(selection.start()),
        source.line_of(selection.end().saturating_sub(1).max(selection.start())),
    );
    let mut margin = 0;
    loop {
        let lines: Span = source.line(first.saturating_sub(margin)).to(source.line(last + margin));
        let chosen: Vec<Edit> = edits
            .iter()
            .filter(|edit| {
                margin > source.line_count()
                    || (lines.start() <= edit.span.end() && edit.span.start() <= lines.end())
            })
            .cloned()
            .collect();
        let partial = apply_edits(text, &chosen);
        if chosen.len() == edits.len()
            || (with_context(workspace, &buffer.path, |context| {
                buffer.language.means_the_same(text, &partial, context)
            }) == Some(true)
                && buffer
                    .language
                    .format_sound_parts(&partial, &options)
                    .is_ok_and(|again| again.text == whole))
        {
            return Ok(Some(buffer.positions.text_edits(&chosen)));
        }
        margin = margin * 2 + 1;
    }
}
