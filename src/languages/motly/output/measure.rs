//! Checks that following every link gives finite data of a sane size, before any is written.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, Place};
use crate::languages::motly::model::VALUE_KEY;
use crate::languages::motly::model::{Key, Model, NodeId, Slot};
use crate::languages::motly::rules::circular_reference;
use crate::languages::motly::syntax::ValueKind;
use crate::limits::{Limit, MAX_JSON_BYTES, MAX_NODES, MAX_TREE_DEPTH};

#[derive(Clone, Copy)]
struct Size {
    nodes: usize,
    depth: usize,
    /// Of its keys and values, as they are typed.
    bytes: usize,
}

pub fn check_expansion(model: &Model, node: NodeId) -> Result<(), Box<Diagnostic>> {
    Measure { model, link_sizes: FxHashMap::default() }.size(node, 0).map(drop)
}

/// Like [`check_expansion`] of the root, for a caller that checks many stacks and prints none.
///
/// Only links and clones make the data larger than the text, so it is mostly enough to measure those.
pub fn check_growth(model: &Model) -> Result<(), Box<Diagnostic>> {
    let mut measure = Measure { model, link_sizes: FxHashMap::default() };
    let bytes = model.documents.iter().map(|document| document.text.len()).sum();
    let mut total = Size { nodes: model.tree.node_count(), depth: 0, bytes };
    let clones = model.facts.clones.iter().map(|clone| clone.node);
    let at_most = model.link_nodes.iter().copied().chain(clones).try_for_each(|node| {
        let size = measure.size(node, model.tree[node].depth.into())?;
        measure.add(&mut total, node, size)
    });
    // That counts some nodes twice.
    at_most.or_else(|_| check_expansion(model, NodeId::ROOT))
}

struct Measure<'m, 'a> {
    model: &'m Model<'a>,
    /// `None` while the link is being expanded.
    link_sizes: FxHashMap<NodeId, Option<Size>>,
}

impl Measure<'_, '_> {
    fn place(&self, node: NodeId) -> Place {
        let node = &self.model.tree[node];
        match node.value.filter(|slot| slot.reference().is_some()) {
            Some(slot) => self.model.value_place(slot.site()),
            None => self.model.place(node.origin_file, node.origin),
        }
    }

    fn size(&mut self, node: NodeId, depth: usize) -> Result<Size, Box<Diagnostic>> {
        let size = if depth > MAX_TREE_DEPTH {
            Size { nodes: 1, depth: 0, bytes: 0 }
        } else if self.model.tree[node].link().is_none() {
            self.expand(node, depth)?
        } else {
            self.link_size(node, depth)?
        };
        if depth + size.depth > MAX_TREE_DEPTH {
            return Err(Limit::TreeDepth.at(self.place(node)).into());
        }
        Ok(size)
    }

    fn link_size(&mut self, node: NodeId, depth: usize) -> Result<Size, Box<Diagnostic>> {
        match self.link_sizes.get(&node) {
            Some(Some(size)) => Ok(*size),
            Some(None) => Err(Diagnostic::new(
                self.place(node),
                "this link leads to a node that holds it, so the data has no end",
            )
            .of_rule(circular_reference::RULE.info)
            .with_help("`--to tree` and `--to motly` print links without following them")
            .into()),
            None => {
                self.link_sizes.insert(node, None);
                let size = self.expand(node, depth)?;
                self.link_sizes.insert(node, Some(size));
                Ok(size)
            }
        }
    }

    /// The checks are functions of their own, to keep the stack of this recursion small.
    fn expand(&mut self, node: NodeId, depth: usize) -> Result<Size, Box<Diagnostic>> {
        let mut total = self.own_size(node)?;
        let elements = self.model.value(node).into_iter().flat_map(Slot::elements);
        for child in elements.chain(self.model.properties(node)) {
            let size = self.size(child, depth + 1)?;
            self.add(&mut total, child, size)?;
        }
        Ok(total)
    }

    fn own_size(&self, node: NodeId) -> Result<Size, Box<Diagnostic>> {
        let value = self.model.value(node);
        if let Some(clash) = value.and_then(|_| self.model.child(node, Key::Name(VALUE_KEY))) {
            let message = format!(
                "JSON cannot hold both the value of {} and its property named `=`",
                self.model.path(node)
            );
            return Err(Diagnostic::new(self.place(clash), message)
                .of_rule(&crate::diagnostic::general::UNPRINTABLE_VALUE)
                .with_help("use `--to tree`")
                .into());
        }
        let scalar = value.filter(|slot| !matches!(slot.value().kind, ValueKind::Array(_)));
        Ok(Size { nodes: 1, depth: 0, bytes: scalar.map_or(0, |slot| slot.value().raw.len()) })
    }

    fn add(&self, total: &mut Size, child: NodeId, size: Size) -> Result<(), Box<Diagnostic>> {
        total.nodes += size.nodes;
        total.depth = total.depth.max(size.depth + 1);
        total.bytes += size.bytes + self.model.tree[child].key.name().len();
        if total.nodes > MAX_NODES {
            return Err(Limit::Nodes.at(self.place(child)).into());
        }
        if total.bytes > MAX_JSON_BYTES {
            return Err(Limit::JsonSize.at(self.place(child)).into());
        }
        Ok(())
    }
}
