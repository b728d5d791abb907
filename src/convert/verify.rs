//! Checks that converted text evaluates to the data that it was made from.
//!
//! What links share is compared once, so the check never expands the data.

use rustc_hash::FxHashSet;

use super::scalar::Speller;
use super::writer::ROOT_KEY;
use crate::engine::data::{Data, NodeId, Value};
use crate::languages::motly::model::{self, Json, Key, Model, Shape};
use crate::languages::motly::syntax::ValueKind;

pub fn holds_the_same(speller: &Speller, model: &Model) -> bool {
    let (data, root) = (speller.data, model::NodeId::ROOT);
    let written = match data.value(data.root()) {
        Value::Map(_) => Some(root),
        _ => model.child(root, Key::Name(ROOT_KEY)),
    };
    written.is_some_and(|written| Check::new(speller, model).agrees(data.root(), written))
}

pub struct Check<'c> {
    data: &'c Data,
    speller: &'c Speller<'c>,
    model: &'c Model<'c>,
    compared: FxHashSet<(NodeId, model::NodeId)>,
}

impl<'c> Check<'c> {
    pub fn new(speller: &'c Speller<'c>, model: &'c Model<'c>) -> Self {
        Self { data: speller.data, speller, model, compared: FxHashSet::default() }
    }

    pub fn agrees(&mut self, node: NodeId, written: model::NodeId) -> bool {
        let Self { data, model, .. } = *self;
        let end = data[node].end;
        if data[end].is_link_target && !self.compared.insert((end, written)) {
            return true;
        }
        let (slot, properties) = (model.value(written), model.properties(written));
        let array = slot.filter(|slot| matches!(slot.value().kind, ValueKind::Array(_)));
        match (data.value(node), array) {
            (Value::Map(members), _) => {
                let names = properties.iter().map(|&child| model.tree[child].key.name());
                slot.is_none()
                    && members.keys().eq(names)
                    && members
                        .values()
                        .zip(properties)
                        .all(|(it, child)| self.agrees(it.node, child))
            }
            _ if !properties.is_empty() => false,
            (Value::List(items), Some(array)) => {
                items.len() == array.elements().count()
                    && items.iter().zip(array.elements()).all(|(&it, other)| self.agrees(it, other))
            }
            (_, Some(_)) => false,
            (_, None) => self.scalar_agrees(node, written),
        }
    }

    fn scalar_agrees(&self, node: NodeId, written: model::NodeId) -> bool {
        let json = Json { model: self.model, node: written, shape: Shape::Data, environment: None };
        let pair = self.speller.spell(node).zip(serde_json::to_value(json).ok());
        pair.is_some_and(|(scalar, evaluated)| match scalar.data.as_f64() {
            Some(number) => evaluated.as_f64() == Some(number),
            None => scalar.data == evaluated,
        })
    }
}
