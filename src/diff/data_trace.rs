//! The statements behind a path of LACL, Moon or other plain data.

use std::sync::Arc;

use super::cause::{Mention, Role};
use super::node::data_child;
use crate::engine::data::{Data, Value};
use crate::languages::motly::model::Key;
use crate::text::{Source, Span};

/// In order from the value to the path. If the path does not exist, only the links on its way.
pub fn trace(data: &Data, source: &Arc<Source>, path: &[Key]) -> Vec<Mention> {
    let mut mentions = Vec::new();
    let mut note = |role, span| mentions.push(Mention { role, source: Arc::clone(source), span });
    let (mut node, mut statement) = (data.root(), data[data.root()].span);
    let mut rest = path;
    loop {
        if matches!(data[node].value, Value::Link(_)) {
            note(Role::Link, statement);
            statement = with_its_line_start(data[data[node].end].span, source);
        }
        let Some((&key, later)) = rest.split_first() else {
            note(Role::Value, statement);
            break;
        };
        let Some((child, key_span)) = data_child(data, node, key) else { break };
        let value_span = data[child].span;
        statement = key_span.map_or(value_span, |key: Span| key.to(value_span));
        (node, rest) = (child, later);
    }
    mentions.reverse();
    mentions
}

/// A link knows its target but not the target's key, which stands before it.
fn with_its_line_start(value: Span, source: &Source) -> Span {
    let line = source.line(source.line_of(value.start()));
    let indentation = line.of(&source.text).len() - line.of(&source.text).trim_start().len();
    Span::empty(line.start() + indentation).to(value)
}
