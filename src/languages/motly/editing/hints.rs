//! What the text does not show: the value that a link leads to, and what a key overrides in a clone
//! or in a lower layer.

use rustc_hash::FxHashMap;

use super::{node_at, walk};
use crate::languages::motly::model::{CloneFact, Key, Model, NodeId, Site, show_path};
use crate::languages::motly::output::preview;
use crate::languages::motly::syntax::{Document, Kind};
use crate::text::{Span, clip};

const PREVIEW_CHARACTERS: usize = 40;

pub struct Hint {
    pub offset: usize,
    /// The word or sign that says what the text is.
    pub lead: &'static str,
    /// The path in a clone's source that is overridden.
    pub path: Option<String>,
    /// Only a hint with a path may lack it.
    pub value: Option<String>,
}

/// What the document's statements within `visible` override in the model of the layers below it.
pub fn overrides(lower: &Model, document: &Document, visible: Span) -> Vec<Hint> {
    let mut hints = Vec::new();
    if lower.facts.limit.is_some() {
        return hints;
    }
    walk(&document.statements, &mut Vec::new(), &mut |statement, path| {
        let offset = statement.value_span().end();
        // A new array is written whole, so its elements override nothing.
        let is_in_array = path.iter().any(|key| matches!(key, Key::Index(_)));
        if statement.value().is_none() || !visible.touches(offset) || is_in_array {
            return;
        }
        let Some(node) = node_at(lower, path).filter(|&node| !lower.is_broken(node)) else {
            return;
        };
        // An `=` leaves the properties as they are.
        let keeps_properties = statement.kind == Kind::Assign && !lower.properties(node).is_empty();
        let value = if keeps_properties {
            lower.value(node).map(|slot| clip(slot.value().raw, PREVIEW_CHARACTERS).into_owned())
        } else {
            preview(lower, node, PREVIEW_CHARACTERS)
        };
        if value.is_some() {
            hints.push(Hint { offset, lead: "overrides", path: None, value });
        }
    });
    hints
}

/// The hints within `visible`, for the model's document number `file`.
pub fn hints(model: &Model, file: usize, visible: Span) -> Vec<Hint> {
    let Some(document) = model.documents.get(file).filter(|_| model.facts.limit.is_none()) else {
        return Vec::new();
    };
    let clones = FxHashMap::from_iter(model.facts.clones.iter().map(|clone| (clone.node, clone)));
    let mut hints = Vec::new();
    walk(&document.statements, &mut Vec::new(), &mut |statement, path| {
        let offset = statement.value_span().end();
        if statement.value().is_none() || offset < visible.start() || visible.end() < offset {
            return;
        }
        let Some(node) = node_at(model, path) else { return };
        let site = Site { statement, file: file as u16 };
        let is_final = model.tree[node].value.is_some_and(|slot| slot.site().id() == site.id());
        if is_final && model.tree[node].link().is_some() && !model.is_broken(node) {
            let value = preview(model, node, PREVIEW_CHARACTERS);
            hints.extend(value.map(|value| Hint {
                offset,
                lead: "→",
                path: None,
                value: Some(value),
            }));
        }
        let clone = model.tree.lineage(node).skip(1).find_map(|ancestor| clones.get(&ancestor));
        // What a lower layer has cloned counts as that layer's value.
        let own_clone =
            clone.filter(|clone| clone.site.file == site.file && clone.site.id() < site.id());
        if let Some((path, value)) = own_clone.and_then(|clone| overridden(model, clone, node)) {
            hints.push(Hint { offset, lead: "overrides", path: Some(path), value });
        }
    });
    hints
}

/// The node's namesake in the clone's source, if the clone took it over, and its value if that is known.
fn overridden(model: &Model, clone: &CloneFact, node: NodeId) -> Option<(String, Option<String>)> {
    let path = model.tree.path(node);
    let below = path.get(usize::from(model.tree[clone.node].depth)..)?;
    // A new array is written whole, so its elements override nothing.
    let original = below.iter().try_fold(clone.source, |holder, &key| {
        model.child(holder, key).filter(|_| matches!(key, Key::Name(_)))
    })?;
    let born = |node: NodeId| (model.tree[node].origin_file, model.tree[node].origin.start());
    // A clone of something written later takes its final state. Any other takes it as it was then.
    let was_cloned = |written| written < clone.site.id() || born(clone.source) > clone.site.id();
    let slot = model.tree[original].value.filter(|_| was_cloned(born(original)))?;
    let name = show_path(&[&model.tree.path(clone.source), below].concat());
    let value = was_cloned(slot.site().id())
        .then(|| preview(model, original, PREVIEW_CHARACTERS))
        .flatten();
    Some((name, value))
}
