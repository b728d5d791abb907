//! What the readers of a configuration's parts share.

use std::path::PathBuf;

use super::globs::Roots;
use crate::languages::motly::model::NodeId;
use crate::settings;
use crate::workspace::disk::Lookup;

/// Adds the settings that choose or name files.
pub struct Reader<'r, 'm, 'a> {
    pub settings: &'r mut settings::Reader<'m, 'a>,
    pub roots: &'r Roots,
    pub lookup: Lookup<'r>,
}

impl Reader<'_, '_, '_> {
    /// For a setting that has no effect. Unlike a mistake, it stops no run.
    pub fn warn(&self, node: NodeId, message: &str) {
        self.lookup.disk.warn(format!("{}: {message}", self.settings.origin(Some(node))));
    }

    pub fn file(&mut self, node: Option<NodeId>) -> Option<PathBuf> {
        self.settings.text(node).map(|path| self.roots.own.join(path))
    }
}
