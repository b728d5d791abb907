//! Finds the stacks that hold some files.

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::workspace::config::{Config, ConfigError, FILE_NAME, Stack};
use crate::workspace::discover::Discovery;
use crate::workspace::folders::Workspace;
use crate::workspace::input::Location;

impl Workspace {
    /// The configurations above any of the real paths, or above the current folder, that have stacks.
    pub fn configs_with_stacks(&self, paths: &[&Path]) -> Vec<Arc<Config>> {
        let here = self.disk.real_path(Path::new(""));
        let mut configs = self.configs_above(&[paths, &[&here.join(FILE_NAME)]].concat());
        configs.retain(|config| config.stacks.all().next().is_some());
        configs
    }

    /// The configurations above any of the real paths, each once.
    pub fn configs_above(&self, paths: &[&Path]) -> Vec<Arc<Config>> {
        let mut folders: Vec<&Path> = paths.iter().filter_map(|path| path.parent()).collect();
        folders.dedup();
        let (mut configs, mut seen) = (Vec::new(), FxHashSet::default());
        for folder in folders {
            for config in &self.folder_at(folder, &|_| true).configs {
                if seen.insert(Arc::as_ptr(config)) {
                    configs.push(Arc::clone(config));
                }
            }
        }
        configs
    }

    /// The stacks of the configurations above the current folder, those of the nearest first.
    pub fn stacks_above(&self) -> Result<Vec<Arc<Stack>>, Arc<ConfigError>> {
        self.settings(Path::new(FILE_NAME))?;
        Ok(each_once(self.configs_with_stacks(&[]).iter().rev()))
    }

    /// Those above the current folder, and then those below it.
    pub fn stacks_in_sight(&self) -> Result<Vec<Arc<Stack>>, Arc<ConfigError>> {
        self.settings(Path::new(FILE_NAME))?;
        let mut discovery = Discovery::of(self, vec![Location::File(".".into())], None);
        if let Some(error) = discovery.config_errors.pop() {
            return Err(error);
        }
        let found = Vec::from_iter(discovery.tasks.iter().map(|task| &*task.real_path));
        let (above, all) = (self.configs_with_stacks(&[]), self.configs_with_stacks(&found));
        Ok(each_once(above.iter().rev().chain(&all)))
    }

    /// Every stack that holds one of the real paths, in the order of the configurations.
    pub fn stacks_holding(&self, paths: &[&Path]) -> Vec<Arc<Stack>> {
        let configs = self.configs_with_stacks(paths);
        if configs.is_empty() {
            return Vec::new();
        }
        let wanted = FxHashSet::from_iter(paths.iter().copied());
        let stacks = configs.iter().flat_map(|config| config.stacks.all());
        distinct(stacks.filter(|stack| stack.layers.iter().any(|it| wanted.contains(&**it))))
    }

    /// The stacks that hold the file, then those that share a layer with them, and so on.
    pub fn stacks_joined_to(&self, real: &Path) -> Vec<Arc<Stack>> {
        let mut stacks = self.stacks_holding(&[real]);
        loop {
            let layers: IndexSet<&Path> =
                stacks.iter().flat_map(|it| &it.layers).map(|it| &**it).collect();
            let joined = self.stacks_holding(&Vec::from_iter(layers));
            if joined.len() <= stacks.len() {
                return stacks;
            }
            stacks = joined;
        }
    }
}

/// A configuration that is extended gives its stacks to each heir.
pub fn each_once<'c>(configs: impl Iterator<Item = &'c Arc<Config>>) -> Vec<Arc<Stack>> {
    distinct(configs.flat_map(|config| config.stacks.all()))
}

fn distinct<'c>(stacks: impl Iterator<Item = &'c Arc<Stack>>) -> Vec<Arc<Stack>> {
    let mut seen = FxHashSet::default();
    stacks.filter(|it| seen.insert((&it.origin, &it.name, &it.layers))).cloned().collect()
}
