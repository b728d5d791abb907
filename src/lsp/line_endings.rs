//! Most editors keep a file's line endings whatever an edit holds, so formatting cannot convert them.

use lsp_types::{Code, Diagnostic, DiagnosticSeverity};

use super::buffer::Buffer;
use super::omissions;
use crate::diagnostic::general::UNFORMATTED;
use crate::options::LineEnding;
use crate::workspace::{Location, Workspace};

/// `None` if it has none, or both kinds.
fn only_ending_in(text: &str) -> Option<LineEnding> {
    match (text.matches('\n').count(), text.matches("\r\n").count()) {
        (0, _) => None,
        (_, 0) => Some(LineEnding::Lf),
        (all, with_return) => (all == with_return).then_some(LineEnding::CrLf),
    }
}

/// Emacs sends LF for every file, so only the saved file can tell.
fn saved_ending(buffer: &Buffer) -> Option<LineEnding> {
    only_ending_in(Location::File(buffer.path.clone()).read().ok()?.text())
}

/// Whether the editor writes the wanted ending by itself, in place of the one that it shows.
pub fn is_converted_on_save(buffer: &Buffer, wanted: LineEnding) -> bool {
    wanted == LineEnding::CrLf
        && only_ending_in(buffer.text()) == Some(LineEnding::Lf)
        && saved_ending(buffer) == Some(wanted)
}

/// Tells the user if the saved file has other endings than the settings ask for.
pub fn note(workspace: &Workspace, buffer: &Buffer) -> Option<Diagnostic> {
    let profile = buffer.language.profile();
    if !profile.is_formatted || profile.is_host || workspace.is_excluded(&buffer.path, false) {
        return None;
    }
    let wanted = workspace.settings(&buffer.path).ok()?.format.line_ending;
    let (wanted_name, other_name) = match wanted {
        LineEnding::Auto => return None,
        LineEnding::Lf => ("LF", "CRLF"),
        LineEnding::CrLf => ("CRLF", "LF"),
    };
    if saved_ending(buffer)? == wanted {
        return None;
    }
    let message = format!(
        "this file is saved with {other_name} line endings, and its settings ask for {wanted_name}, so `motly fmt --check` fails\n\
         help: switch the editor to {wanted_name} and save, or run `motly fmt`"
    );
    Some(Diagnostic {
        severity: Some(DiagnosticSeverity::Warning),
        code: Some(Code::String(UNFORMATTED.name.to_owned())),
        ..omissions::note(buffer, message)
    })
}
