//! Reads the keywords of a JSON Schema, and keeps the list of what the import leaves out.

use super::draft::Draft;
use super::references::References;
use crate::engine::data::{Data, Members, NodeId, Value};
use crate::text::Span;

/// The keywords that certainly refuse nothing. An unknown one may, to the validator that knows it.
const REMARKS: [&str; 3] = ["title", "description", "$comment"];

#[derive(Clone, Copy)]
pub struct Keyword<'d> {
    pub name: &'d str,
    /// Of its name.
    pub span: Span,
    pub node: NodeId,
    pub value: &'d Value,
}

pub struct Document<'d> {
    pub data: &'d Data,
    pub references: References<'d>,
    pub losses: Vec<(Span, String)>,
}

impl<'d> Document<'d> {
    pub fn of(data: &'d Data) -> Self {
        Self { data, references: References::of(data), losses: Vec::new() }
    }

    pub fn members(&self, node: NodeId) -> Option<&'d Members> {
        match self.data.value(node) {
            Value::Map(members) => Some(members),
            _ => None,
        }
    }

    /// Each key of the schema, whether or not its draft has that keyword.
    pub fn written_keywords(&self, schema: NodeId) -> impl Iterator<Item = Keyword<'d>> + use<'d> {
        let data = self.data;
        self.members(schema).into_iter().flatten().map(move |(name, member)| Keyword {
            name,
            span: member.key,
            node: member.node,
            value: data.value(member.node),
        })
    }

    /// `None` also if the schema's draft does not have the keyword.
    pub fn keyword(&self, schema: NodeId, name: &str) -> Option<Keyword<'d>> {
        let (name, member) = self.members(schema)?.get_key_value(name)?;
        if self.draft_of(schema).is_some_and(|draft| draft.lacks(name)) {
            return None;
        }
        let value = self.data.value(member.node);
        Some(Keyword { name, span: member.key, node: member.node, value })
    }

    pub fn draft_of(&self, schema: NodeId) -> Option<Draft> {
        self.references.draft_of(self.data[schema].end)
    }

    /// Whether the schema plainly accepts everything.
    pub fn is_empty_schema(&self, schema: NodeId) -> bool {
        match self.data.value(schema) {
            Value::Boolean(accepts) => *accepts,
            Value::Map(members) => members.keys().all(|key| REMARKS.contains(&key.as_str())),
            _ => false,
        }
    }

    /// The keyword of a schema that has only one, apart from remarks.
    pub fn sole_keyword(&self, schema: NodeId) -> Option<Keyword<'d>> {
        let mut keywords = self.written_keywords(schema).filter(|it| !REMARKS.contains(&it.name));
        match (keywords.next(), keywords.next()) {
            (Some(only), None) => self.keyword(schema, only.name),
            _ => None,
        }
    }

    pub fn is_true(&self, schema: NodeId, name: &str) -> bool {
        self.keyword(schema, name).is_some_and(|it| matches!(it.value, Value::Boolean(true)))
    }

    pub fn text_at(&self, schema: NodeId, name: &str) -> Option<&'d str> {
        match self.keyword(schema, name)?.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn number_in(&self, node: NodeId) -> Option<f64> {
        let node = &self.data[self.data[node].end];
        match &node.value {
            Value::Integer(integer) => Some(*integer as f64),
            Value::Float(float) => Some(*float),
            // The reader keeps a number that is out of range as its digits.
            Value::Text(digits) if node.loss.is_some() => digits.parse().ok(),
            _ => None,
        }
    }

    /// The strings of an array that holds nothing else.
    pub fn strings_in(&self, value: &'d Value) -> Option<Vec<&'d str>> {
        let Value::List(items) = value else { return None };
        let text = |&item: &NodeId| match self.data.value(item) {
            Value::Text(text) => Some(text.as_str()),
            _ => None,
        };
        items.iter().map(text).collect()
    }

    /// Warns if the keyword's value is not what it `takes`.
    pub fn expect<T>(&mut self, keyword: Keyword, read: Option<T>, takes: &str) -> Option<T> {
        if read.is_none() {
            self.lose(keyword.span, format!("`{}` takes {takes}, so it is left out", keyword.name));
        }
        read
    }

    pub fn number(&mut self, keyword: Keyword) -> Option<f64> {
        let number = self.number_in(keyword.node).filter(|number| number.is_finite());
        self.expect(keyword, number, "a number that fits a 64-bit float")
    }

    pub fn count(&mut self, schema: NodeId, name: &str) -> Option<(Keyword<'d>, u32)> {
        let keyword = self.keyword(schema, name)?;
        let count = self.number_in(keyword.node).filter(|it| *it >= 0.0 && it.fract() == 0.0);
        // The cast saturates, and nothing in a file is that long.
        Some((keyword, self.expect(keyword, count, "a whole number from 0 up")? as u32))
    }

    pub fn list(&mut self, keyword: Keyword<'d>) -> Option<&'d [NodeId]> {
        match keyword.value {
            Value::List(items) => Some(items),
            _ => self.expect(keyword, None, "an array"),
        }
    }

    pub fn map(&mut self, schema: NodeId, name: &str) -> Option<&'d Members> {
        let keyword = self.keyword(schema, name)?;
        self.expect(keyword, self.members(keyword.node), "an object")
    }

    pub fn lose(&mut self, span: Span, message: impl Into<String>) {
        self.losses.push((span, message.into()));
    }

    pub fn cannot_express(&mut self, keyword: Keyword) {
        self.lose(
            keyword.span,
            format!("MOTLY cannot express `{}`, so it is left out", keyword.name),
        );
    }

    /// For a keyword of which a part is kept. `so` says what becomes of it.
    pub fn cannot_express_all(&mut self, keyword: Keyword, so: &str) {
        self.lose(keyword.span, format!("MOTLY cannot express all of `{}`, so {so}", keyword.name));
    }
}
