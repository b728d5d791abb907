//! Lints, and perhaps rewrites, the files that are layers of a stack.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Linted, Run};
use crate::cli::Status;
use crate::cli::batch::{Batch, Delivery, Mode};
use crate::diagnostic::Diagnostic;
use crate::engine::{Language, NoFiles, Verdict};
use crate::languages::{self, motly::Motly};
use crate::report::FileReport;
use crate::text::Source;
use crate::workspace::config::Stack;
use crate::workspace::run::map_in_parallel;
use crate::workspace::stacks::{Parsed, Project};
use crate::workspace::{Reach, Task, Writer};

/// A fix in one layer can uncover one in another, and guesses in two layers can undo each other.
const MAX_REWRITES_OF_A_LAYER: usize = 3;

/// What has been done to one of the project's files.
#[derive(Default)]
struct Progress {
    rewrites_left: usize,
    fixes: usize,
    /// Why a rewrite was refused.
    errors: Vec<Diagnostic>,
}

impl Run<'_> {
    /// Takes the layers out of the batch.
    pub(super) fn lint_stacks(self, batch: &mut Batch) -> Result<Vec<Linted>, Status> {
        let stacks = self.stacks_of(batch)?;
        if stacks.is_empty() {
            return Ok(Vec::new());
        }
        let layers: FxHashSet<&Path> =
            stacks.iter().flat_map(|it| &it.layers).map(|it| &**it).collect();
        let tasks: Vec<Task> =
            batch.tasks.extract_if(.., |it| layers.contains(&*it.real_path)).collect();
        let subjects = tasks.iter().filter(|task| task.reach != Reach::Bystander);
        let subjects: FxHashMap<&Path, &Task> = subjects.map(|it| (&*it.real_path, it)).collect();
        let workspace = &batch.workspace;
        let stacks = match &batch.named {
            Some(named) => {
                let is_named = |path: &Path| subjects.contains_key(path);
                Project::load(workspace, stacks, |_| None).dependent_stacks(named, is_named)
            }
            None => stacks,
        };
        let read =
            |path: &Path| subjects.get(path).map(|it| (it.location.name(), it.location.read()));
        let mut project = Project::load(workspace, stacks, read);
        let tasks =
            Vec::from_iter(project.files.iter().map(|it| subjects.get(&*it.real_path).copied()));
        let writable = tasks.iter().map(|task| task.filter(|it| it.reach == Reach::Direct));
        let progress = writable.clone().map(|task| Progress {
            rewrites_left: task.map_or(0, |_| MAX_REWRITES_OF_A_LAYER),
            ..Progress::default()
        });
        let mut progress: Vec<Progress> = progress.collect();
        let verdicts = self.settle(&mut project, &mut progress);

        let mut failures = Vec::from_iter(
            project.failures.iter().map(|(it, error)| (it.clone(), error.to_string())),
        );
        let (mut results, mode) = (Vec::new(), self.arguments.mode());
        for (((file, task), verdict), progress) in
            project.files.iter().zip(writable).zip(verdicts).zip(progress)
        {
            let Some(input) = &file.input else { continue };
            let (name, source) = (file.source.name.clone(), Arc::clone(&file.source));
            let task = task.filter(|_| mode != Mode::Check);
            let delivery = task.map(|it| {
                Delivery::of(
                    workspace,
                    it,
                    input,
                    &source.text,
                    mode,
                    &Writer::IMMEDIATE,
                    self.console,
                )
            });
            match delivery.transpose() {
                Ok(delivery) => {
                    let diagnostics = [verdict.findings, progress.errors].concat();
                    let report =
                        (!diagnostics.is_empty()).then_some(FileReport { source, diagnostics });
                    results.push(Linted {
                        name,
                        report,
                        fixes: progress.fixes,
                        delivery: delivery.unwrap_or_default(),
                    });
                }
                Err(error) => failures.push((name, error.to_string())),
            }
        }
        failures.iter().for_each(|(name, cause)| batch.fail(name, cause));
        Ok(results)
    }

    fn stacks_of(self, batch: &Batch) -> Result<Vec<Arc<Stack>>, Status> {
        let is_motly = |task: &&Task| task.language.name() == Motly.name();
        if !self.arguments.layers {
            let paths = batch.tasks.iter().filter(is_motly).map(|task| &*task.real_path);
            return Ok(batch.workspace.stacks_holding(&Vec::from_iter(paths)));
        }
        if let Some(other) = batch.tasks.iter().find(|task| !is_motly(task)) {
            let (name, language) = (other.location.name(), other.language.name());
            return Err(self
                .console
                .fail(&format!("{name}: this is {language}, and a layer must be MOTLY")));
        }
        // Without one of its layers, the findings in the others would be wrong.
        if batch.failures > 0 {
            return Err(self.arguments.output(self.console).refuse(&batch.failure_reports));
        }
        let locations = self.arguments.files.locations();
        let layers =
            locations.iter().map(|it| batch.workspace.real_path(it.path()).into()).collect();
        Ok(vec![Arc::new(Stack { layers, ..Stack::default() })])
    }

    /// Rewrites layers until none is left to, and gives the verdicts on the texts as they then are.
    fn settle(self, project: &mut Project, progress: &mut [Progress]) -> Vec<Verdict> {
        loop {
            let (verdicts, texts) = project.with_parsed(|parsed| {
                let verdicts = parsed.verdicts(self.verdicts);
                let texts = self.rewrite_some(parsed, &verdicts, progress);
                (verdicts, texts)
            });
            if texts.is_empty() {
                return verdicts;
            }
            for (index, text) in texts {
                let source = &mut project.files[index].source;
                *source = Arc::new(Source::new(&source.name, text));
            }
        }
    }

    /// New texts for layers that share no stack, so that each is checked against the others as they stay.
    fn rewrite_some(
        self,
        parsed: &Parsed,
        verdicts: &[Verdict],
        progress: &mut [Progress],
    ) -> Vec<(usize, String)> {
        let files = &parsed.project.files;
        loop {
            let mut busy: FxHashSet<usize> = FxHashSet::default();
            let chosen = Vec::from_iter((0..files.len()).filter(|&index| {
                let stacks = &files[index].stacks;
                let is_chosen = progress[index].rewrites_left > 0
                    && self.may_rewrite(&verdicts[index])
                    && !stacks.iter().any(|stack| busy.contains(stack));
                busy.extend(stacks.iter().filter(|_| is_chosen));
                is_chosen
            }));
            let results = map_in_parallel(&chosen, |&index| {
                let (file, known) = (&files[index], &verdicts[index]);
                let mut verdict = Verdict { findings: known.findings.clone(), ..*known };
                let context = languages::context(&file.options, &NoFiles);
                let fixed = self.rewrite(
                    &parsed.in_stacks(index),
                    &file.source.text,
                    &mut verdict,
                    &context,
                );
                (fixed, verdict.findings.split_off(known.findings.len()))
            });
            let mut texts = Vec::new();
            for (&index, (fixed, errors)) in chosen.iter().zip(results) {
                let progress = &mut progress[index];
                progress.errors.extend(errors);
                progress.rewrites_left = fixed.as_ref().map_or(0, |_| progress.rewrites_left - 1);
                progress.fixes += fixed.as_ref().map_or(0, |fixed| fixed.applied);
                texts.extend(fixed.map(|fixed| (index, fixed.text)));
            }
            if chosen.is_empty() || !texts.is_empty() {
                return texts;
            }
        }
    }
}
