//! Tells the user what a buffer's diagnostics leave out, so that few of them do not pass for none.

use lsp_types::{Code, Diagnostic, DiagnosticSeverity};

use super::buffer::Buffer;
use super::layers::{Layers, MAX_EVALUATED_STACKS};
use crate::text::plural;
use crate::workspace::stacks::Parsed;

pub const MIXED_BUFFERS: &str = "motly cannot tell this editor's unnamed buffers apart, so it \
    neither checks nor formats them; save them under names";

/// It stands on the first line. It is no finding, so it has no rule and no comment suppresses it.
pub fn note(buffer: &Buffer, message: String) -> Diagnostic {
    Diagnostic {
        range: buffer.positions.range(buffer.positions.source.line(0)),
        severity: Some(DiagnosticSeverity::Information),
        code: Some(Code::String("incomplete-check".to_owned())),
        source: Some("motly".to_owned()),
        message: message.into(),
        ..Diagnostic::default()
    }
}

pub fn further_stacks(layers: &Layers) -> Option<String> {
    if layers.stacks_left_out == 0 {
        return None;
    }
    let used = layers.project.stacks.len();
    let all = used + layers.stacks_left_out;
    Some(format!(
        "the editor uses only the first {used} of the {all} stacks that hold this file; `motly lint` checks them all"
    ))
}

pub fn further_dependents(count: usize) -> String {
    format!(
        "the editor checks only the first {MAX_EVALUATED_STACKS} of the {count} stacks and files that use this one; `motly lint` checks them all"
    )
}

/// A stack is not checked while one of its layers cannot be used.
pub fn unchecked_stacks(layers: &Layers, parsed: &Parsed) -> Option<String> {
    // The buffer's own syntax errors say enough.
    if parsed.has_syntax_error(layers.own) {
        return None;
    }
    let project = &layers.project;
    let cause = match project.failures.first() {
        Some((name, cause)) => format!("{name} cannot be read: {cause}"),
        None => {
            let broken = (0..project.files.len()).find(|&file| parsed.is_unusable(file))?;
            format!("{} has a syntax error", project.files[broken].source.name)
        }
    };
    let unchecked =
        project.stacks.iter().filter(|(_, files)| files.iter().any(|&it| parsed.is_unusable(it)));
    Some(format!(
        "this file is not checked in {}, since {cause}",
        plural(unchecked.count(), "stack")
    ))
}

pub fn further_findings(hidden: &[crate::diagnostic::Diagnostic]) -> Option<String> {
    if hidden.is_empty() {
        return None;
    }
    let errors = hidden.iter().filter(|finding| finding.is_error()).count();
    Some(format!(
        "the editor leaves out {}, with {}; `motly lint` shows more",
        plural(hidden.len(), "further finding"),
        plural(errors, "error")
    ))
}

pub fn unfetched_schema() -> String {
    "this file is not checked against its remote schema, since the editor allows no download in this folder".to_owned()
}
