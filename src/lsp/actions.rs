//! Quick fixes, "fix all", and "suppress this".

use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, WorkspaceEdit};
use serde_json::{Value, json};

use super::buffer::Buffer;
use super::diagnostics::{convert, with_context};
use super::difference::edits_between;
use super::layers::with_language;
use super::requests::Refusal;
use crate::diagnostic::Diagnostic;
use crate::engine::fix::fix;
use crate::engine::{Language, LintContext};
use crate::text::{self, Edit, Span, apply_edits};
use crate::workspace::Workspace;

pub const FIX_ALL: &str = "source.fixAll.motly";
/// Has the editor apply its argument, an edit. It stands in for actions that carry their own.
pub const APPLY_EDIT: &str = "motly.applyEdit";
/// Each offer to suppress is tried out first, which costs a lint run.
const MAX_SUPPRESSIONS_OFFERED: usize = 3;

fn workspace_edit(buffer: &Buffer, edits: &[Edit]) -> WorkspaceEdit {
    let changes = [(buffer.uri.clone(), buffer.positions.text_edits(edits))];
    WorkspaceEdit { changes: Some(changes.into()), ..WorkspaceEdit::default() }
}

pub fn code_actions(
    workspace: &Workspace,
    buffer: &Buffer,
    params: CodeActionParams,
) -> Result<Option<Vec<Value>>, Refusal> {
    let is_wanted = |kind: &str| {
        params
            .context
            .only
            .as_ref()
            .is_none_or(|only| only.iter().any(|wanted| kind.starts_with(wanted.as_str())))
    };
    let selection = buffer.positions.span(params.range);
    let action = |title: String, kind: &'static str, edits: &[Edit]| CodeAction {
        title,
        kind: Some(CodeActionKind::new(kind)),
        edit: Some(workspace_edit(buffer, edits)),
        ..CodeAction::default()
    };
    let actions = |language: &dyn Language, context: &LintContext| {
        let verdict = language.lint(buffer.text(), context);
        let findings = &verdict.findings;
        let is_selected = |finding: &&Diagnostic| {
            finding.place.file.is_none()
                && finding.span().start() <= selection.end()
                && selection.start() <= finding.span().end()
        };
        let mut actions = Vec::new();
        for (index, finding) in
            findings.iter().filter(is_selected).filter(|_| is_wanted("quickfix")).enumerate()
        {
            let quick = |title: String, edits: &[Edit], is_preferred: bool| CodeAction {
                diagnostics: Some(vec![convert(workspace, buffer, finding)]),
                is_preferred: Some(is_preferred),
                ..action(title, "quickfix", edits)
            };
            actions.extend(finding.fix.iter().map(|fix| {
                quick(format!("{}: {}", finding.rule, fix.message), &fix.edits, fix.is_safe)
            }));
            if index < MAX_SUPPRESSIONS_OFFERED {
                actions.extend(
                    suppressions(buffer, language, context, findings, finding)
                        .map(|(title, edit)| quick(title, &[edit], false)),
                );
            }
        }
        if let Some(Ok(Some(fixed))) =
            is_wanted(FIX_ALL).then(|| fix(language, buffer.text(), &verdict, context, false))
        {
            actions.push(action(
                "Apply all of motly's safe fixes".to_owned(),
                FIX_ALL,
                &edits_between(buffer.text(), &fixed.text),
            ));
        }
        actions
    };
    let found = with_context(workspace, &buffer.path, |context| {
        with_language(workspace, buffer, |language| actions(language, context))
    });
    let present = |action: CodeAction| match buffer.editor.takes_action_literals {
        true => json!(action),
        false => {
            json!({ "title": action.title, "command": APPLY_EDIT, "arguments": [action.edit] })
        }
    };
    Ok(found.map(|actions| actions.into_iter().map(present).collect()))
}

/// The comments that really suppress the finding: one beside it, and one for the file.
fn suppressions(
    buffer: &Buffer,
    language: &dyn Language,
    context: &LintContext,
    findings: &[Diagnostic],
    finding: &Diagnostic,
) -> impl Iterator<Item = (String, Edit)> {
    let (text, source, rule) = (buffer.text(), &buffer.positions.source, finding.rule);
    let comment =
        |command: &str| format!("{} motly: {command}[{rule}]", language.profile().comment_marker);
    let line_break = text::first_line_break(text);
    let above = |line: Span, command: &str| {
        let margin = &line.of(text)
            [..line.of(text).len() - line.of(text).trim_start_matches([' ', '\t', '>']).len()];
        let margin = if language.profile().indents_comments { margin } else { "" };
        Edit::insert(line.start(), format!("{margin}{}{line_break}", comment(command)))
    };
    let works = |edit: &Edit| {
        let after = language.lint(&apply_edits(text, [edit]), context).findings;
        let shift =
            if edit.span.start() <= finding.span().start() { edit.content.len() } else { 0 };
        after.len() < findings.len()
            && !after.iter().any(|other| {
                other.rule == rule && other.span().start() == finding.span().start() + shift
            })
    };
    let number = source.line_of(finding.span().start());
    let line = source.line(number);
    // The line may start inside a string, or its first statement may be another one.
    let earlier =
        (number.saturating_sub(3)..number).rev().map(|number| above(source.line(number), "ignore"));
    let beside =
        [above(line, "ignore"), Edit::insert(line.end(), format!("  {}", comment("ignore")))]
            .into_iter()
            .chain(earlier)
            .find(works);
    let top = source
        .line(usize::from(source.line(0).of(text).starts_with("#!") && source.line_count() > 1));
    let whole = [above(top, "ignore-file"), above(line, "ignore-file")].into_iter().find(works);
    let beside = beside.map(|edit| (format!("Suppress {rule} here"), edit));
    beside.into_iter().chain(whole.map(|edit| (format!("Suppress {rule} in this file"), edit)))
}
