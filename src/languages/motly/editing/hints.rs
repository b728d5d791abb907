//! What the text does not show: the value that a link leads to, and what a key overrides in a clone.

use rustc_hash::FxHashMap;

use super::{node_at, walk};
use crate::languages::motly::model::{CloneFact, Key, Model, NodeId, Site, show_path};
use crate::languages::motly::output::preview;
use crate::text::Span;

const PREVIEW_CHARACTERS: usize = 40;

pub struct Hint {
    pub offset: usize,
    /// The word or sign that says what the text is.
    pub lead: &'static str,
    pub text: String,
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
            hints.extend(preview(model, node, PREVIEW_CHARACTERS).map(|text| Hint {
                offset,
                lead: "→",
                text,
            }));
        }
        let clone = model.tree.lineage(node).skip(1).find_map(|ancestor| clones.get(&ancestor));
        let text = clone
            .filter(|clone| clone.site.id() < site.id())
            .and_then(|clone| overridden(model, clone, node));
        hints.extend(text.map(|text| Hint { offset, lead: "overrides", text }));
    });
    hints
}

/// The node's namesake in the clone's source, if the clone took it over.
fn overridden(model: &Model, clone: &CloneFact, node: NodeId) -> Option<String> {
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
    Some(value.iter().fold(name, |name, value| format!("{name} = {value}")))
}
