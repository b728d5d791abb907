//! The steps after a verdict, which a lone file and a layer share.

use std::sync::Arc;

use super::arguments::Arguments;
use crate::cli::batch::link_left_alone;
use crate::cli::delivery::{Courier, Delivery, Mode};
use crate::engine::Verdict;
use crate::engine::fix::fix;
use crate::engine::ignores::{add_ignores, can_be_ignored};
use crate::engine::rewrite::{Draft, Judge};
use crate::report::FileReport;
use crate::text::Source;
use crate::workspace::{FileError, Input, Reach, Task};

#[derive(Default)]
pub struct Linted {
    pub name: String,
    pub report: Option<FileReport>,
    pub fixes: usize,
    pub delivery: Delivery,
}

/// `task` is `None` for a layer that is only read along with others.
pub fn draft_of<'t>(text: &'t str, mut verdict: Verdict, task: Option<&Task>) -> Draft<'t> {
    let Some(task) = task.filter(|task| !task.is_bystander) else {
        verdict.drop_fixes();
        return Draft { may_change: false, ..Draft::of(text, verdict) };
    };
    Draft { may_change: task.reach == Reach::Direct, ..Draft::of(text, verdict) }
}

/// Fixes the drafts or adds comments to them, if the arguments ask for that.
pub fn rewrite(arguments: &Arguments, judge: &dyn Judge, drafts: &mut [Draft]) {
    if arguments.add_ignores {
        add_ignores(judge, drafts);
    } else if arguments.mode() != Mode::Check {
        fix(judge, drafts, arguments.unsafe_fixes);
    }
}

impl Linted {
    /// Delivers the draft's text, and gathers what is to be said of it.
    pub fn of(
        arguments: &Arguments,
        input: &Input,
        draft: Draft,
        task: Option<&Task>,
        courier: &Courier,
    ) -> Result<Self, FileError> {
        let name = input.source.name.clone();
        let mut delivery = Delivery::default();
        if let Some(task) = task.filter(|task| !task.is_bystander) {
            if task.reach == Reach::Direct {
                delivery = courier.deliver(&task.location, input, draft.new_text())?;
            } else if task.reach == Reach::LinkOutOfWalk && would_rewrite(arguments, &draft.verdict)
            {
                delivery.note = Some(link_left_alone(task));
            }
        }
        let source = match draft.new_text() {
            Some(text) => Arc::new(Source::new(&name, text)),
            None => Arc::clone(&input.source),
        };
        let (fixes, diagnostics) = (draft.applied, draft.into_findings());
        let report =
            if diagnostics.is_empty() { None } else { Some(FileReport { source, diagnostics }) };
        Ok(Self { name, report, fixes, delivery })
    }
}

fn would_rewrite(arguments: &Arguments, verdict: &Verdict) -> bool {
    if arguments.add_ignores {
        return verdict.findings.iter().any(can_be_ignored);
    }
    arguments.mode() != Mode::Check && verdict.findings.iter().any(|it| it.fix.is_some())
}
