//! Lints, and perhaps rewrites, the files that stand alone.

use std::sync::Arc;

use super::{Linted, Run};
use crate::cli::batch::{Batch, Delivery, Mode, link_left_alone};
use crate::engine::fix::{Fixed, fix};
use crate::engine::ignores::{add_ignores, can_be_ignored};
use crate::engine::{Language, LintContext, Resolver, Verdict};
use crate::report::FileReport;
use crate::text::Source;
use crate::workspace::dependents::Lookout;
use crate::workspace::verdicts::Recorder;
use crate::workspace::{FileError, Input, Reach, Surroundings, Task, Workspace, Writer};

impl Run<'_> {
    pub(super) fn lint_files(self, batch: &mut Batch) -> Vec<Linted> {
        let named = batch.named.take();
        let results = batch.each(self.arguments.mode(), |workspace, task, input, writer| {
            let inner = &Surroundings::with_real_path(
                workspace,
                task.location.path(),
                task.real_path.clone(),
            );
            let Some(named) = named.as_ref().filter(|_| task.reach == Reach::Bystander) else {
                return self.lint_file(workspace, task, input, inner, writer).map(Some);
            };
            let has_seen = named.governs(workspace, &task.real_path).into();
            let lookout = Lookout { inner, workspace, named, has_seen };
            let linted = self.lint_file(workspace, task, input, &lookout, writer)?;
            Ok(lookout.has_seen.get().then_some(linted))
        });
        batch.named = named;
        results.into_iter().flatten().collect()
    }

    /// Whether this run could change a text that has these findings.
    pub(super) fn may_rewrite(self, verdict: &Verdict) -> bool {
        let mut findings = verdict.findings.iter();
        match self.arguments.mode() {
            Mode::Check => false,
            _ if self.arguments.add_ignores => findings.any(can_be_ignored),
            _ => findings.any(|finding| finding.fix.is_some()),
        }
    }

    /// Fixes the text or adds comments to it. If that fails, the verdict gets the reason.
    pub(super) fn rewrite(
        self,
        language: &dyn Language,
        text: &str,
        verdict: &mut Verdict,
        context: &LintContext,
    ) -> Option<Fixed> {
        if self.arguments.add_ignores {
            return add_ignores(language, text, &verdict.findings, context);
        }
        let fixed = fix(language, text, verdict, context, self.arguments.unsafe_fixes);
        fixed.map_err(|error| verdict.findings.push(*error)).ok()?
    }

    fn lint_file(
        self,
        workspace: &Workspace,
        task: &Task,
        input: Input,
        resolver: &dyn Resolver,
        writer: &Writer,
    ) -> Result<Linted, FileError> {
        let mut linted = Linted { name: input.source.name.clone(), ..Linted::default() };
        let context = crate::languages::context(&task.settings.lint, resolver);
        let key = self.verdicts.key(input.text(), task.language.name(), &task.settings.lint);
        if self.verdicts.is_clean(key, resolver) {
            return Ok(linted);
        }
        let recorder = Recorder::around(resolver);
        let mut verdict =
            task.language.lint(input.text(), &LintContext { resolver: &recorder, ..context });
        self.verdicts.add(key, recorder.dependencies().filter(|_| verdict.findings.is_empty()));
        let (mut source, mode) = (Arc::clone(&input.source), self.arguments.mode());
        if task.reach == Reach::LinkOutOfWalk && self.may_rewrite(&verdict) {
            linted.delivery.note = Some(link_left_alone(task));
        }
        if task.reach == Reach::Bystander {
            verdict.findings.iter_mut().for_each(|finding| finding.fix = None);
        }
        if mode != Mode::Check && task.reach == Reach::Direct {
            let fixed = self.rewrite(task.language, input.text(), &mut verdict, &context);
            let text = fixed.as_ref().map_or(input.text(), |fixed| &fixed.text);
            linted.delivery =
                Delivery::of(workspace, task, &input, text, mode, writer, self.console)?;
            if let Some(Fixed { text, applied, remaining }) = fixed {
                (source, linted.fixes, verdict.findings) =
                    (Arc::new(Source::new(&source.name, text)), applied, remaining);
            }
        }
        let diagnostics = verdict.findings;
        linted.report = (!diagnostics.is_empty()).then_some(FileReport { source, diagnostics });
        Ok(linted)
    }
}
