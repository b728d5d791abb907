//! Narrows some stacks to those that a hook must check.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::project::{Project, Subject};
use crate::languages::motly::layer::Layer;
use crate::languages::motly::syntax;
use crate::workspace::changes::Changes;
use crate::workspace::config::Stack;
use crate::workspace::folders::Workspace;

impl<'w> Project<'w> {
    /// Like [`Self::load`], with the stacks that the changes affect. It adds those without which
    /// one of their layers cannot be judged.
    pub fn load_affected(
        workspace: &'w Workspace,
        stacks: Vec<Arc<Stack>>,
        changes: &Changes,
        read_subject: impl FnMut(&Path) -> Option<Subject>,
    ) -> Self {
        let whole = Project::load(workspace, stacks, |_| None);
        let mut chosen = whole.affected_stacks(changes);
        let reported: FxHashSet<usize> =
            chosen.iter().flat_map(|&stack| &whole.stacks[stack].1).copied().collect();
        for file in reported.iter().map(|&file| &whole.files[file]) {
            let lacks_stacks = file.stacks.iter().any(|stack| !chosen.contains(stack));
            if lacks_stacks
                && Layer::of(&syntax::parse(&file.source.text)).needs_all_stacks(&file.options)
            {
                chosen.extend(&file.stacks);
            }
        }

        let numbers = (0..whole.stacks.len()).filter(|number| chosen.contains(number));
        let stacks = numbers.map(|number| Arc::clone(&whole.stacks[number].0)).collect();
        let stack_counts: FxHashMap<&Path, usize> = reported
            .iter()
            .map(|&file| (&*whole.files[file].real_path, whole.files[file].stacks.len()))
            .collect();
        let mut project = Project::load(workspace, stacks, read_subject);
        for file in &mut project.files {
            let stack_count = stack_counts.get(&*file.real_path);
            file.is_reported = stack_count.is_some();
            file.has_all_stacks = stack_count == Some(&file.stacks.len());
        }
        project
    }

    fn affected_stacks(&self, changes: &Changes) -> FxHashSet<usize> {
        // The layers are in the graph by now, and this adds each stack's schema.
        for stack in 0..self.stacks.len() {
            self.with_schema(stack, |_| ());
        }
        let affected = changes.affected(&self.workspace.disk);
        let is_affected = Vec::from_iter(self.files.iter().map(|it| affected.has(&it.real_path)));
        let mut chosen = FxHashSet::default();
        for (number, (stack, files)) in self.stacks.iter().enumerate() {
            let has_changed =
                affected.has(&stack.folder) || files.iter().any(|&it| is_affected[it]);
            let may_have_lost_layer = stack.has_pattern && !affected.knows_deletions;
            if has_changed || may_have_lost_layer {
                chosen.insert(number);
            }
        }
        chosen
    }
}
