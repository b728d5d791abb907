//! The data that a document holds.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::syntax::{self, Document, Entry, Kind, literal};
use crate::engine::data::{self, Built, Comment, Data, Member, Members, NodeId, Value};

/// Fails only at a limit. A variable that names nothing, which a rule reports, is null.
pub fn evaluate(document: &Document) -> Built<Data> {
    let mut evaluator = Evaluator { data: Data::default(), items: FxHashMap::default() };
    let mut visible = Members::new();
    for Entry { name, value, .. } in &document.items {
        let Some(name) = name else { continue };
        let node = evaluator.value(value)?;
        evaluator.items.insert(name.text(), node);
        if name.is_hidden() {
            let loss =
                "MOTLY has no hidden items, so this is written where it is first used, if anywhere";
            evaluator.data.losses.push((name.span, loss));
        } else {
            visible.insert(name.text().into_owned(), Member { key: name.span, node });
        }
    }
    let mut data = evaluator.data;
    data.comments = document.comments.iter().map(|&it| Comment::after_marker(it, "#")).collect();
    let last = document.items.last().map(|item| item.span);
    data.add(last.unwrap_or_default(), Value::map(visible))?;
    Ok(data)
}

struct Evaluator<'s> {
    data: Data,
    items: FxHashMap<Cow<'s, str>, NodeId>,
}

impl<'s> Evaluator<'s> {
    fn value(&mut self, written: &syntax::Value<'s>) -> Built<NodeId> {
        let syntax::Value { raw, span, .. } = *written;
        let mut loss = None;
        // Moon has no other way to write a carriage return, so it may be meant.
        if matches!(written.kind, Kind::Bare | Kind::Quoted) && raw.contains("\r\n") {
            loss =
                Some("a Moon string keeps the CRLF line endings of its file, so this has `\\r\\n`");
        }
        let value = match written.kind {
            Kind::Bare => Value::Text(literal::unescape(raw).into_owned()),
            Kind::Quoted => Value::Text(literal::unescape(&raw[1..raw.len() - 1]).into_owned()),
            Kind::Heredoc => Value::Text(literal::heredoc_value(raw)),
            Kind::Boolean => Value::Boolean(raw == "true"),
            Kind::Number => literal::number(raw).unwrap_or(Value::Null),
            Kind::Complex => {
                let message = "neither JSON nor MOTLY has complex numbers, so this is a string";
                self.data.warnings.push(data::loss(span, message));
                Value::Text(raw.split_whitespace().collect())
            }
            Kind::Duration => match literal::duration(raw) {
                Some(nanoseconds) => {
                    loss = Some("MOTLY has no durations, so this is written in nanoseconds");
                    Value::Integer(nanoseconds.into())
                }
                None => Value::Text(raw.to_owned()),
            },
            Kind::Variable => written
                .variable()
                .and_then(|name| self.items.get(&name.text()))
                .map_or(Value::Null, |&item| Value::Link(item)),
            Kind::List => Value::List(
                written
                    .entries
                    .iter()
                    .map(|entry| self.value(&entry.value))
                    .collect::<Built<_>>()?,
            ),
            Kind::Object => {
                let mut members = Members::new();
                for Entry { name, value, .. } in &written.entries {
                    let Some(name) = name else { continue };
                    let member = Member { key: name.span, node: self.value(value)? };
                    members.insert(name.text().into_owned(), member);
                }
                Value::map(members)
            }
        };
        let node = self.data.add(span, value)?;
        self.data.mark_loss(node, loss);
        Ok(node)
    }
}
