//! One view of the data of all languages, with links followed.

use std::hash::{Hash, Hasher};

use xxhash_rust::xxh3::Xxh3Default;

use super::datum::{Datum, Scalar};
use crate::engine::data::{self, Data};
use crate::languages::motly::model::{Key, Model, NodeId, VALUE_KEY, are_written_alike};
use crate::languages::motly::syntax::{self, ValueKind};

/// As in MOTLY, a node may have a value, properties, both or neither.
#[derive(Clone, Copy)]
pub enum Node<'v> {
    Model(&'v Model<'v>, NodeId),
    Data(&'v Data, data::NodeId),
    /// In the shape that `motly eval` prints.
    Json(&'v serde_json::Value),
}

#[derive(PartialEq, Eq, Hash)]
pub enum Value<'v> {
    Scalar(Scalar<'v>),
    /// With its length.
    Array(usize),
}

impl<'v> Node<'v> {
    pub fn value(self) -> Option<Value<'v>> {
        match self {
            Node::Model(model, node) => Some(motly_value(model.value(node)?.value())),
            Node::Data(data, node) => data_value(data.value(node)),
            Node::Json(json) => json_value(json),
        }
    }

    pub fn properties(self) -> Vec<(&'v str, Self)> {
        match self {
            Node::Model(model, node) => {
                let named = |child| (model.tree[child].key.name(), Node::Model(model, child));
                model.properties(node).into_iter().map(named).collect()
            }
            Node::Data(data, node) => match data.value(node) {
                data::Value::Map(members) => {
                    members.iter().map(|(key, it)| (&**key, Node::Data(data, it.node))).collect()
                }
                _ => Vec::new(),
            },
            Node::Json(json) => {
                let members = json.as_object().into_iter().flatten();
                let properties = members.filter(|(key, _)| *key != VALUE_KEY);
                properties.map(|(key, member)| (&**key, Node::Json(member))).collect()
            }
        }
    }

    pub fn child(self, key: Key) -> Option<Self> {
        match (self, key) {
            (Node::Model(model, node), _) => Some(Node::Model(model, model.child(node, key)?)),
            (Node::Data(data, node), _) => Some(Node::Data(data, data_child(data, node, key)?.0)),
            (Node::Json(json), Key::Name(name)) => json.get(name).map(Node::Json),
            (Node::Json(json), Key::Index(index)) => {
                let array = json.get(VALUE_KEY).unwrap_or(json);
                array.get(usize::try_from(index).ok()?).map(Node::Json)
            }
        }
    }

    pub fn elements(self) -> impl Iterator<Item = Self> {
        (0..).map_while(move |index| self.child(Key::Index(index)))
    }

    /// If so, they need no closer look. If not, they may still be equal.
    pub fn is_written_like(self, other: Self) -> bool {
        match (self, other) {
            (Node::Model(left, a), Node::Model(right, b)) => {
                are_written_alike(&left.tree, a, &right.tree, b)
            }
            _ => false,
        }
    }

    /// Equal for nodes that mean the same, whatever the order of their keys.
    pub fn digest(self) -> u128 {
        let mut hasher = Xxh3Default::new();
        self.value().hash(&mut hasher);
        for element in self.elements() {
            hasher.write_u128(element.digest());
        }
        let mut properties =
            Vec::from_iter(self.properties().into_iter().map(|(key, it)| (key, it.digest())));
        properties.sort_unstable();
        properties.hash(&mut hasher);
        hasher.digest128()
    }

    pub fn datum(self) -> Datum {
        let properties = self.properties();
        let mut members = Vec::new();
        match self.value_datum() {
            Some(value) if properties.is_empty() => return value,
            Some(value) => members.push((VALUE_KEY.to_owned(), value)),
            None => {}
        }
        for (key, property) in properties {
            members.push((key.to_owned(), property.datum()));
        }
        Datum::Map(members)
    }

    /// Its value, without its properties.
    pub fn value_datum(self) -> Option<Datum> {
        if let Value::Scalar(scalar) = self.value()? {
            return Some(Datum::Scalar(scalar.into_owned()));
        }
        // `collect` would add frames to each level, and a JavaScript engine's stack is small.
        let mut elements = Vec::new();
        for element in self.elements() {
            elements.push(element.datum());
        }
        Some(Datum::Array(elements))
    }
}

/// With the span of its key, if it has one.
pub fn data_child(
    data: &Data,
    node: data::NodeId,
    key: Key,
) -> Option<(data::NodeId, Option<crate::text::Span>)> {
    match (data.value(node), key) {
        (data::Value::Map(members), Key::Name(name)) => {
            members.get(name).map(|member| (member.node, Some(member.key)))
        }
        (data::Value::List(items), Key::Index(index)) => {
            Some((*items.get(usize::try_from(index).ok()?)?, None))
        }
        _ => None,
    }
}

pub fn motly_value(value: syntax::Value<'_>) -> Value<'_> {
    Value::Scalar(match value.kind {
        ValueKind::Array(elements) => return Value::Array(elements.len()),
        ValueKind::Boolean(truth) => Scalar::Boolean(truth),
        ValueKind::Number => value.number().map_or(Scalar::Null, Scalar::of_float),
        ValueKind::Date => Scalar::Date(value.raw[1..].into()),
        ValueKind::Env(name) => Scalar::Variable(name.text().into()),
        _ => value.string().map_or(Scalar::Null, Scalar::Text),
    })
}

fn data_value(value: &data::Value) -> Option<Value<'_>> {
    Some(Value::Scalar(match value {
        data::Value::Map(_) | data::Value::Link(_) => return None,
        data::Value::List(items) => return Some(Value::Array(items.len())),
        data::Value::Null => Scalar::Null,
        data::Value::Boolean(truth) => Scalar::Boolean(*truth),
        data::Value::Integer(integer) => Scalar::Integer(*integer),
        data::Value::Float(float) => Scalar::of_float(*float),
        data::Value::Text(text) => Scalar::Text(text.into()),
        data::Value::Date(text) => Scalar::Date(text.into()),
    }))
}

fn json_value(json: &serde_json::Value) -> Option<Value<'_>> {
    use serde_json::Value as Json;
    Some(Value::Scalar(match json {
        Json::Object(members) => return json_value(members.get(VALUE_KEY)?),
        Json::Array(elements) => return Some(Value::Array(elements.len())),
        Json::Null => Scalar::Null,
        Json::Bool(truth) => Scalar::Boolean(*truth),
        Json::Number(number) => number.as_f64().map_or(Scalar::Null, Scalar::of_float),
        Json::String(text) => Scalar::Text(text.into()),
    }))
}
