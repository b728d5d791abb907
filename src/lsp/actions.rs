//! Quick fixes, "fix all", "suppress this" and "explain".

use indexmap::IndexMap;
use lsp_types::CodeActionParams;
use serde_json::{Value, json};

use super::buffer::Buffer;
use super::diagnostics::{convert, with_context};
use super::difference::edits_between;
use super::layers::with_judge;
use super::refusal::Refusal;
use crate::diagnostic::Diagnostic;
use crate::engine::Verdict;
use crate::engine::fix::fix;
use crate::engine::rewrite::{Draft, Judge};
use crate::text::{self, Edit, Span, apply_edits};
use crate::workspace::Workspace;

pub const FIX_ALL: &str = "source.fixAll.motly";
/// Has the editor apply its argument, an edit. It stands in for actions that carry their own.
pub const APPLY_EDIT: &str = "motly.applyEdit";
/// Shows the explanation of its argument, a rule's name.
pub const EXPLAIN_RULE: &str = "motly.explainRule";
/// Each offer to suppress is tried out first, which costs a lint run.
const MAX_SUPPRESSIONS_OFFERED: usize = 3;
const QUICK_FIX: &str = "quickfix";

pub fn code_actions(
    workspace: &Workspace,
    buffer: &Buffer,
    params: CodeActionParams,
) -> Result<Option<Vec<Value>>, Refusal> {
    let is_wanted = |kind: &str| {
        let only = params.context.only.as_ref();
        only.is_none_or(|only| only.iter().any(|wanted| kind.starts_with(wanted.as_str())))
    };
    let offer = |judge: &dyn Judge| {
        let offers = Offers { workspace, buffer, judge, verdict: judge.verdict(buffer.text()) };
        let mut actions = Vec::new();
        if is_wanted(QUICK_FIX) {
            actions.extend(offers.quick_fixes(buffer.positions.span(params.range)));
        }
        if is_wanted(FIX_ALL) {
            actions.extend(offers.fix_all());
        }
        actions
    };
    let actions = with_context(workspace, &buffer.path, |context| {
        with_judge(workspace, buffer, context, offer)
    });
    let present = |mut action: Value| {
        if buffer.editor.takes_action_literals {
            return action;
        }
        match action["command"].take() {
            Value::Null => {
                json!({ "title": action["title"], "command": APPLY_EDIT, "arguments": [action["edit"]] })
            }
            command => command,
        }
    };
    Ok(actions.map(|actions| actions.into_iter().map(present).collect()))
}

fn explanation(rule: &str, diagnostic: &lsp_types::Diagnostic) -> Value {
    let title = format!("Explain {rule}");
    let command = json!({ "title": title, "command": EXPLAIN_RULE, "arguments": [rule] });
    json!({ "title": title, "kind": QUICK_FIX, "diagnostics": [diagnostic], "command": command })
}

struct Offers<'o> {
    workspace: &'o Workspace,
    buffer: &'o Buffer,
    judge: &'o dyn Judge,
    verdict: Verdict,
}

impl Offers<'_> {
    fn action(&self, title: String, kind: &'static str, edits: &[Edit]) -> Value {
        let edit = self.buffer.editor.workspace_edit(vec![self.buffer.file_edits(edits)]);
        json!({ "title": title, "kind": kind, "edit": edit })
    }

    fn quick_fixes(&self, selection: Span) -> Vec<Value> {
        let is_selected = |finding: &&Diagnostic| {
            finding.place.file.is_none()
                && finding.span().start() <= selection.end()
                && selection.start() <= finding.span().end()
        };
        let (mut actions, mut explanations) = (Vec::new(), IndexMap::new());
        for (index, finding) in self.verdict.findings.iter().filter(is_selected).enumerate() {
            let (rule, diagnostic) = (finding.rule, convert(self.workspace, self.buffer, finding));
            explanations.entry(rule).or_insert_with(|| explanation(rule, &diagnostic));
            let mut offer = |title: String, edits: &[Edit], is_preferred: bool| {
                let mut action = self.action(title, QUICK_FIX, edits);
                (action["diagnostics"], action["isPreferred"]) =
                    (json!([diagnostic]), json!(is_preferred));
                actions.push(action);
            };
            if let Some(fix) = &finding.fix {
                offer(format!("{rule}: {}", fix.message), &fix.edits, fix.is_safe);
            }
            if index >= MAX_SUPPRESSIONS_OFFERED {
                continue;
            }
            if let Some(edit) = self.suppress_here(finding) {
                offer(format!("Suppress {rule} here"), &[edit], false);
            }
            if let Some(edit) = self.suppress_in_file(finding) {
                offer(format!("Suppress {rule} in this file"), &[edit], false);
            }
        }
        actions.extend(explanations.into_values());
        actions
    }

    fn fix_all(&self) -> Option<Value> {
        let mut drafts = [Draft::of(self.buffer.text(), self.verdict.clone())];
        fix(self.judge, &mut drafts, false);
        let mut edits = edits_between(self.buffer.text(), drafts[0].new_text()?);
        // A notebook's other cells are asked in turn.
        edits.retain(|edit| self.buffer.positions.holds(edit.span));
        let title = "Apply all of motly's safe fixes".to_owned();
        (!edits.is_empty()).then(|| self.action(title, FIX_ALL, &edits))
    }

    fn suppress_here(&self, finding: &Diagnostic) -> Option<Edit> {
        let (source, comment) = (&self.buffer.positions.source, self.comment("ignore", finding));
        let number = source.line_of(finding.span().start());
        let beside = Edit::insert(source.line(number).end(), format!("  {comment}"));
        let mut tries = vec![self.above(number, &comment), beside];
        // The line may start inside a string, or its first statement may be another one.
        tries.extend((number.saturating_sub(3)..number).rev().map(|it| self.above(it, &comment)));
        tries.into_iter().find(|edit| self.suppresses(edit, finding))
    }

    fn suppress_in_file(&self, finding: &Diagnostic) -> Option<Edit> {
        let (source, comment) =
            (&self.buffer.positions.source, self.comment("ignore-file", finding));
        let has_hashbang = source.line(0).of(&source.text).starts_with("#!");
        let top = usize::from(has_hashbang && source.line_count() > 1);
        let tries =
            [top, source.line_of(finding.span().start())].map(|it| self.above(it, &comment));
        tries.into_iter().find(|edit| self.suppresses(edit, finding))
    }

    fn comment(&self, command: &str, finding: &Diagnostic) -> String {
        let marker = self.buffer.language.profile().comment_marker;
        format!("{marker} motly: {command}[{}]", finding.rule)
    }

    /// Puts the comment on a line of its own, above the line of this number.
    fn above(&self, number: usize, comment: &str) -> Edit {
        let (text, span) = (self.buffer.text(), self.buffer.positions.source.line(number));
        let line = span.of(text);
        let mut margin = "";
        if self.buffer.language.profile().indents_comments {
            margin = &line[..line.len() - line.trim_start_matches([' ', '\t', '>']).len()];
        }
        Edit::insert(span.start(), format!("{margin}{comment}{}", text::first_line_break(text)))
    }

    fn suppresses(&self, edit: &Edit, finding: &Diagnostic) -> bool {
        let after = self.judge.verdict(&apply_edits(self.buffer.text(), [edit])).findings;
        let mut start = finding.span().start();
        if edit.span.start() <= start {
            start += edit.content.len();
        }
        let is_still_there =
            after.iter().any(|it| it.rule == finding.rule && it.span().start() == start);
        self.buffer.positions.holds(edit.span)
            && after.len() < self.verdict.findings.len()
            && !is_still_there
    }
}
