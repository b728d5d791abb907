//! The `json` and `tree` shapes. Both are written straight from the model.

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;

use crate::languages::motly::model::{Key, Model, NodeId, Slot};
use crate::languages::motly::syntax::{ValueKind, literal};

/// The key of the value of a node that also has properties.
pub const VALUE_KEY: &str = "=";
const MAX_EXACT_INTEGER: f64 = literal::MAX_EXACT_INTEGER as f64;

/// Looks up an environment variable.
pub type Environment<'e> = &'e dyn Fn(&str) -> Option<String>;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Shape {
    /// Plain data, with links followed. Its expansion must have been checked.
    #[default]
    Data,
    /// The loader's own shape.
    Tree,
}

#[derive(Clone, Copy)]
pub struct Json<'m, 'a> {
    pub model: &'m Model<'a>,
    pub node: NodeId,
    pub shape: Shape,
    /// Without it, `@env` values stay symbolic.
    pub environment: Option<Environment<'m>>,
}

impl<'m, 'a> Json<'m, 'a> {
    fn at(self, node: NodeId) -> Self {
        Self { node, ..self }
    }

    /// The node's value, without its properties.
    pub fn value_only(self) -> Option<impl Serialize> {
        self.value(self.model.value(self.node))
    }

    /// An unset variable is no value, as it is to the loader.
    fn value(self, slot: Option<&'m Slot<'a>>) -> Option<JsonValue<'m, 'a>> {
        let is_set = |slot: &&Slot| match (&slot.value().kind, self.environment) {
            (ValueKind::Env(name), Some(environment)) => environment(name.text()).is_some(),
            _ => true,
        };
        slot.filter(is_set).map(|slot| JsonValue(self, slot))
    }

    fn data<S: Serializer>(self, serializer: S) -> Result<S::Ok, S::Error> {
        let (value, properties) =
            (self.value(self.model.value(self.node)), self.model.properties(self.node));
        if let Some(value) = value.as_ref().filter(|_| properties.is_empty()) {
            return value.serialize(serializer);
        }
        // With its length, a map in memory takes no spare room.
        let length = properties.len() + usize::from(value.is_some());
        let mut map = serializer.serialize_map(Some(length))?;
        if let Some(value) = value {
            map.serialize_entry(VALUE_KEY, &value)?;
        }
        for child in properties {
            map.serialize_entry(self.model.tree[child].key.name(), &self.at(child))?;
        }
        map.end()
    }

    #[inline(never)]
    fn tree<S: Serializer>(self, serializer: S) -> Result<S::Ok, S::Error> {
        let node = &self.model.tree[self.node];
        let mut map = serializer.serialize_map(None)?;
        if let Some(link) = node.link() {
            let keys = link.segments.iter().map(|segment| match Key::of(segment) {
                Key::Name(name) => json!(name),
                Key::Index(index) => json!(index),
            });
            map.serialize_entry("linkTo", &keys.collect::<Vec<serde_json::Value>>())?;
            map.serialize_entry("linkUps", &link.ups)?;
        } else if let Some(value) = self.value(node.value.as_ref()) {
            map.serialize_entry("eq", &value)?;
        }
        if self.model.tree.has_live_properties(self.node) {
            map.serialize_entry("properties", &OwnProperties(self))?;
        }
        map.end()
    }
}

impl Serialize for Json<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.shape {
            Shape::Data => self.data(serializer),
            Shape::Tree => self.tree(serializer),
        }
    }
}

struct OwnProperties<'m, 'a>(Json<'m, 'a>);

impl Serialize for OwnProperties<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let tree = &self.0.model.tree;
        serializer.collect_map(
            tree.live_properties(self.0.node)
                .map(|child| (tree[child].key.name(), self.0.at(child))),
        )
    }
}

struct JsonValue<'m, 'a>(Json<'m, 'a>, &'m Slot<'a>);

impl Serialize for JsonValue<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let JsonValue(json, slot) = *self;
        match slot.value().kind {
            ValueKind::Array(_) => {
                serializer.collect_seq(slot.elements().map(|element| json.at(element)))
            }
            _ => self.scalar(serializer),
        }
    }
}

impl JsonValue<'_, '_> {
    /// Kept out of the recursion, whose frames must fit the small stack of a JavaScript engine.
    #[inline(never)]
    fn scalar<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let JsonValue(json, slot) = *self;
        let value = slot.value();
        match (&value.kind, json.environment) {
            (ValueKind::Boolean(truth), _) => serializer.serialize_bool(*truth),
            (ValueKind::Date, _) if json.shape == Shape::Tree => {
                serializer.collect_map([("$date", &value.raw[1..])])
            }
            (ValueKind::Date, _) => serializer.serialize_str(&value.raw[1..]),
            (ValueKind::Env(name), Some(environment)) => {
                environment(name.text()).serialize(serializer)
            }
            (ValueKind::Env(name), None) => serializer.collect_map([("env", name.text())]),
            _ => match value.number() {
                Some(number) if number.fract() == 0.0 && number.abs() <= MAX_EXACT_INTEGER => {
                    serializer.serialize_i64(number as i64)
                }
                Some(number) => serializer.serialize_f64(number),
                None => value.string().serialize(serializer),
            },
        }
    }
}
