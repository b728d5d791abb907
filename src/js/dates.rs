//! Where the dates are in some data, since its JSON has them as strings.
//!
//! Each of these serializes in the shape of the data, with `true` for a date and for no
//! other value.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::engine::data::{self, Data, Value};
use crate::languages::motly::model::{Model, NodeId, Slot, VALUE_KEY};
use crate::languages::motly::syntax::ValueKind;

pub struct DataDates<'d>(pub &'d Data, pub data::NodeId);

impl Serialize for DataDates<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(data, node) = *self;
        match data.value(node) {
            Value::List(items) => serializer.collect_seq(items.iter().map(|&it| Self(data, it))),
            Value::Map(members) => {
                serializer.collect_map(members.iter().map(|(key, it)| (key, Self(data, it.node))))
            }
            scalar => serializer.serialize_bool(matches!(scalar, Value::Date(_))),
        }
    }
}

/// The node's expansion must have been checked.
pub struct ModelDates<'m, 'a>(pub &'m Model<'a>, pub NodeId);

impl Serialize for ModelDates<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(model, node) = *self;
        let value = model.value(node).map(|slot| ValueDates(model, slot));
        let properties = model.properties(node);
        if properties.is_empty() {
            return value.serialize(serializer);
        }
        let mut map = serializer.serialize_map(None)?;
        if let Some(value) = value {
            map.serialize_entry(VALUE_KEY, &value)?;
        }
        for child in properties {
            map.serialize_entry(model.tree[child].key.name(), &Self(model, child))?;
        }
        map.end()
    }
}

struct ValueDates<'m, 'a>(&'m Model<'a>, &'m Slot<'a>);

impl Serialize for ValueDates<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(model, slot) = *self;
        match &slot.value().kind {
            ValueKind::Array(_) => {
                serializer.collect_seq(slot.elements().map(|it| ModelDates(model, it)))
            }
            scalar => serializer.serialize_bool(matches!(scalar, ValueKind::Date)),
        }
    }
}
