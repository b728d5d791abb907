//! Checks that converted text evaluates to the data that it was made from.

use serde_json::Value as Json;

use super::scalar;
use super::writer::ROOT_KEY;
use crate::engine::data::{Data, NodeId, Value};

pub fn holds_the_same(data: &Data, evaluated: &Json) -> bool {
    match data.value(data.root()) {
        Value::Map(_) => agrees(data, data.root(), evaluated),
        _ => agrees(data, data.root(), &evaluated[ROOT_KEY]),
    }
}

fn agrees(data: &Data, node: NodeId, evaluated: &Json) -> bool {
    match (data.value(node), evaluated) {
        (Value::List(items), Json::Array(others)) => {
            items.len() == others.len()
                && items.iter().zip(others).all(|(&item, other)| agrees(data, item, other))
        }
        (Value::Map(members), Json::Object(others)) => {
            members.keys().eq(others.keys())
                && members
                    .values()
                    .zip(others.values())
                    .all(|(member, other)| agrees(data, member.node, other))
        }
        (value, _) => scalar::spell(value).is_some_and(|scalar| match scalar.data.as_f64() {
            Some(number) => evaluated.as_f64() == Some(number),
            None => scalar.data == *evaluated,
        }),
    }
}
