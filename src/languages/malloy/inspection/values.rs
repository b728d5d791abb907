//! What some annotations come to, as JSON.

use serde_json::{Map, Value};

use crate::languages::malloy::groups::JOINT;
use crate::languages::malloy::notes::{Note, Sort};
use crate::languages::malloy::reading::parses;
use crate::languages::malloy::route::bracketed_name;
use crate::languages::motly::model::{Json, Model, NodeId, Shape, VALUE_KEY};
use crate::languages::motly::syntax::{self, ValueKind};
use crate::options::MalloyOptions;

/// Prose that parses counts too, since Malloy does not tell it from tags.
pub fn holds_tags(note: &Note, options: &MalloyOptions) -> bool {
    let route = bracketed_name(&note.route);
    let is_configured = route.is_some_and(|(name, _)| options.routes.contains_key(name));
    matches!(note.sort, Sort::Tags | Sort::Accident)
        || (is_configured && parses(&note.content.text))
}

/// With the number of its nodes. `None` if there are more than `room`.
pub fn evaluate<'n>(notes: impl Iterator<Item = &'n Note>, room: usize) -> Option<(Value, usize)> {
    let text = String::from_iter(notes.flat_map(|note| [JOINT, &note.content.text]));
    let document = syntax::parse(&text);
    let model = Model::evaluate([&document]);
    let nodes = model.tree.node_count();
    (model.facts.limit.is_none() && nodes <= room).then(|| (json_of(&model, NodeId::ROOT), nodes))
}

/// As `motly eval` prints MOTLY, but without links, whose values Malloy drops.
fn json_of(model: &Model, node: NodeId) -> Value {
    let slot = model.tree[node].value.filter(|slot| slot.reference().is_none());
    let value = slot.map(|slot| match slot.value().kind {
        ValueKind::Array(_) => slot.elements().map(|element| json_of(model, element)).collect(),
        _ => {
            let json = Json { model, node, shape: Shape::Data, environment: None };
            serde_json::to_value(json.value_only()).unwrap_or_default()
        }
    });
    let keys = model.tree.live_properties(node);
    let keys =
        Vec::from_iter(keys.map(|it| (model.tree[it].key.name().to_owned(), json_of(model, it))));
    match value {
        Some(value) if keys.is_empty() => value,
        _ => Map::from_iter(value.map(|it| (VALUE_KEY.to_owned(), it)).into_iter().chain(keys))
            .into(),
    }
}
