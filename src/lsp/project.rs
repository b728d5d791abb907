//! The files of the project around a buffer, open or not.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::buffer::{Buffer, Dependents};
use crate::engine::{Claim, Language};
use crate::languages::malloy::Malloy;
use crate::languages::motly::{Motly, schema_file};
use crate::text::Source;
use crate::workspace::config::Stack;
use crate::workspace::stacks::{Project, each_once};
use crate::workspace::{Discovery, Location, Workspace};

/// The real paths of those in one language. The project is the editor's folders, and the repository
/// or the configured folder that holds the buffer.
fn files_in(language: &dyn Language, workspace: &Workspace, buffer: &Buffer) -> Vec<PathBuf> {
    let real = workspace.disk.real_path(&buffer.path);
    let (mut roots, own_root) = (buffer.editor.folders(), workspace.project_folder(&real));
    // To search all that a user has could take minutes.
    if own_root.parent().is_none() || std::env::home_dir().is_some_and(|home| home == own_root) {
        roots.extend(workspace.files_named_in(&real, "*"));
    } else {
        roots.push(own_root);
    }
    let found = Discovery::of(workspace, roots.into_iter().map(Location::File).collect(), None);
    let found = found.tasks.into_iter().map(|task| task.real_path);
    let all: IndexSet<PathBuf> = found.chain(buffer.editor.open_paths()).collect();
    let is_wanted = |path: &PathBuf| {
        workspace.language_of(path, Claim::Always).is_some_and(|it| it.name() == language.name())
    };
    all.into_iter().filter(is_wanted).collect()
}

/// With one for each MOTLY file that is in none.
pub fn all_stacks(workspace: &Workspace, buffer: &Buffer) -> Vec<Arc<Stack>> {
    let files = files_in(&Motly, workspace, buffer);
    let mut stacks = workspace.stacks_holding(&Vec::from_iter(files.iter().map(PathBuf::as_path)));
    let layers: FxHashSet<&Path> =
        stacks.iter().flat_map(|it| &it.layers).map(|it| &**it).collect();
    let lone = files.iter().filter(|file| !layers.contains(file.as_path()));
    let lone = Vec::from_iter(lone.map(|file| Stack::of_lone_file(file)));
    stacks.extend(lone);
    stacks
}

/// `None` for a schema that is built in or remote.
pub fn path_of(workspace: &Workspace, source: &Source) -> Option<PathBuf> {
    let name = &source.name;
    if name.starts_with('<') || name.contains("://") {
        return None;
    }
    Some(workspace.disk.real_path(Path::new(name)))
}

/// `None` for a buffer that nothing can use as it is now.
pub fn dependents(workspace: &Workspace, buffer: &Buffer) -> Option<Dependents> {
    let real = workspace.disk.real_path(&buffer.path);
    if buffer.is_malloy() {
        return Some(Dependents {
            importers: importers(workspace, buffer, real),
            stacks: Vec::new(),
        });
    }
    let configs = workspace.configs_above(&[&real]);
    let mut stacks = each_once(configs.iter().filter(|config| config.chain.contains(&real)));
    if stacks.is_empty() {
        if !buffer.is_motly() || !schema_file::looks_like_a_schema(buffer.text()) {
            return None;
        }
        stacks = users_of_schema(workspace, buffer, &real);
    }
    Some(Dependents { stacks, importers: Vec::new() })
}

fn users_of_schema(workspace: &Workspace, buffer: &Buffer, real: &Path) -> Vec<Arc<Stack>> {
    let project = Project::load(workspace, all_stacks(workspace, buffer), |_| None);
    let is_user = |&stack: &usize| {
        let schema = project.schema_of(stack);
        schema.and_then(|it| path_of(workspace, &it.source)).is_some_and(|path| path == real)
    };
    (0..project.stacks.len()).filter(is_user).map(|it| Arc::clone(&project.stacks[it].0)).collect()
}

/// The files that have its name in their text, then those that have theirs, and so on.
fn importers(workspace: &Workspace, buffer: &Buffer, real: PathBuf) -> Vec<PathBuf> {
    let read = |path: PathBuf| Some((workspace.disk.source_at(&path).ok()?, path));
    let others = files_in(&Malloy, workspace, buffer).into_iter().filter(|path| *path != real);
    let mut others = Vec::from_iter(others.filter_map(read));
    let (mut found, mut next) = (vec![real], 0);
    while let Some(imported) = found.get(next) {
        let name = imported.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let naming = others.extract_if(.., |(source, _)| source.text.contains(&name));
        found.extend(naming.map(|(_, path)| path));
        next += 1;
    }
    found.split_off(1)
}
