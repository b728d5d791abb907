//! Lints, and perhaps rewrites, the files that stand alone.

use super::arguments::Arguments;
use super::linted::{Linted, draft_of, rewrite};
use crate::cli::batch::Batch;
use crate::engine::Verdict;
use crate::engine::rewrite::{Alone, Judge};
use crate::languages;
use crate::workspace::verdicts::Verdicts;
use crate::workspace::{Surroundings, Task};

pub fn lint(arguments: &Arguments, batch: &mut Batch, cache: &Verdicts) -> Vec<Linted> {
    let workspace = batch.workspace;
    batch.each(arguments.mode(), |task, input, courier| {
        let around =
            Surroundings::with_real_path(workspace, task.location.path(), task.real_path.clone());
        let context = languages::context(&task.settings.lint, &around);
        let judge = Alone { language: task.language, context };
        let verdict = cached_verdict(task, input.text(), &judge, &around, cache);
        let mut drafts = [draft_of(input.text(), verdict, Some(task))];
        rewrite(arguments, &judge, &mut drafts);
        let [draft] = drafts;
        Linted::of(arguments, &input, draft, Some(task), courier)
    })
}

fn cached_verdict(
    task: &Task,
    text: &str,
    judge: &Alone,
    around: &Surroundings,
    cache: &Verdicts,
) -> Verdict {
    let key = cache.key((text, task.language.name(), &task.settings.lint, around.basis()));
    if cache.is_clean(key, Some(around)) {
        return Verdict::default();
    }
    let verdict = judge.verdict(text);
    if verdict.findings.is_empty() {
        cache.add_clean(key, Some(around));
    }
    verdict
}
