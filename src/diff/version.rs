//! Compares two versions of a stack or a file, in any language.

use std::sync::Arc;

use super::cause::{self, Clue, Mention};
use super::compare::differences;
use super::layers::{Layers, Search};
use super::node::Node;
use super::summary::Change;
use super::{data_trace, tags};
use crate::engine::data::Data;
use crate::languages::malloy::inspection::Tagged;
use crate::languages::motly::model::{Key, NodeId};
use crate::text::Source;

pub enum Version<'l, 'd> {
    Layers(Box<Layers<'l, 'd>>),
    Data(Data, Arc<Source>),
    Tags(Vec<Tagged>, Arc<Source>),
}

#[derive(Default)]
pub struct Compared {
    pub changes: Vec<Change>,
    /// For each path that was asked for, whether either version has it.
    pub has_path: Vec<bool>,
}

impl<'l, 'd> Version<'l, 'd> {
    /// Whether a reviewer would want to hear that it has come or gone.
    pub fn has_data(&self) -> bool {
        match self {
            Version::Tags(objects, _) => objects.iter().any(|object| !object.routes.is_empty()),
            Version::Layers(_) | Version::Data(..) => true,
        }
    }

    /// Whether it has one of the paths.
    pub fn has_path(&self, path: &[Key]) -> bool {
        match (self, self.root()) {
            (Version::Tags(objects, _), _) => tags::has_path(objects, path),
            (_, root) => path.iter().fold(root, |node, &key| node?.child(key)).is_some(),
        }
    }

    fn root(&self) -> Option<Node<'_>> {
        match self {
            Version::Layers(layers) => Some(Node::Model(&layers.model, NodeId::ROOT)),
            Version::Data(data, _) => Some(Node::Data(data, data.root())),
            Version::Tags(..) => None,
        }
    }

    fn layers(&self) -> Option<&Layers<'l, 'd>> {
        match self {
            Version::Layers(layers) => Some(layers),
            Version::Data(..) | Version::Tags(..) => None,
        }
    }

    fn mentions(&self, path: &[Key]) -> Vec<Mention> {
        match self {
            Version::Data(data, source) => data_trace::trace(data, source, path),
            Version::Layers(_) | Version::Tags(..) => Vec::new(),
        }
    }
}

/// The changes at or below each of the `paths`. Tags can be compared only with tags.
pub fn compare<'d>(old: &Version<'_, 'd>, new: &Version<'_, 'd>, paths: &[Vec<Key>]) -> Compared {
    let has_path = paths.iter().map(|path| old.has_path(path) || new.has_path(path)).collect();
    let changes = paths.iter().flat_map(|path| changes_below(old, new, path)).collect();
    Compared { changes, has_path }
}

fn changes_below<'d>(old: &Version<'_, 'd>, new: &Version<'_, 'd>, path: &[Key]) -> Vec<Change> {
    if let (Version::Tags(old, old_source), Version::Tags(new, new_source)) = (old, new) {
        return tags::changes((old, old_source), (new, new_source), path);
    }
    let Some((old_root, new_root)) = old.root().zip(new.root()) else { return Vec::new() };
    let old_search = old.layers().map(|own| Search::new(own, new.layers()));
    let new_search = new.layers().map(|own| Search::new(own, old.layers()));
    let mut changes = Vec::new();
    for found in differences(old_root, new_root, path) {
        let (before, after) = (old.mentions(&found.old_path), new.mentions(&found.new_path));
        let old_clues = match &old_search {
            Some(search) => search.clues(&found.old_path),
            None => Clue::by_text(&before, &after),
        };
        let new_clues = match &new_search {
            Some(search) => search.clues(&found.new_path),
            None => Clue::by_text(&after, &before),
        };
        let cause = cause::choose(found.difference.kind, &old_clues, &new_clues);
        changes.push(Change { difference: found.difference, cause });
    }
    changes
}
