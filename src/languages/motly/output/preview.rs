//! The start of a value, for a hint or a message.

use super::measure::check_expansion;
use crate::engine::data::json_within;
use crate::languages::motly::model::{Json, Model, NodeId, Shape};
use crate::text::clip;

/// The first characters of the node's data as JSON, if it has any that can be printed.
pub fn preview(model: &Model, node: NodeId, characters: usize) -> Option<String> {
    check_expansion(model, node).ok()?;
    let json = Json { model, node, shape: Shape::Data, environment: None };
    // A character takes at most four bytes, and one more shows that the text goes on.
    let (Ok(text) | Err(text)) = json_within(&json, 4 * (characters + 1));
    Some(clip(&text, characters).into_owned())
}
