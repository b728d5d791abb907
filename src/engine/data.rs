//! Plain data that remembers where it was written. Knows no language.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use crate::diagnostic::{Diagnostic, general};
use crate::limits::{Limit, MAX_NODES, MAX_TREE_DEPTH};
use crate::text::Span;

/// So that a long text cannot be repeated without bound, it counts as a node for each such part.
const BYTES_PER_NODE: usize = 32;

/// More nodes get all the room at once, since growing holds two copies.
const LARGE_NODE_COUNT: usize = MAX_NODES / 8;

pub type Built<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

#[derive(Clone, Debug)]
pub enum Value {
    Null,
    Boolean(bool),
    Integer(i128),
    Float(f64),
    Text(String),
    /// A date, a time or both, in ISO 8601's extended form.
    Date(String),
    List(Vec<NodeId>),
    Map(Box<Members>),
    /// The same data as an earlier node.
    Link(NodeId),
}

impl Value {
    pub fn map(mut members: Members) -> Self {
        members.shrink_to_fit();
        Value::Map(Box::new(members))
    }
}

pub type Members = IndexMap<String, Member>;

#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub key: Span,
    pub node: NodeId,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub span: Span,
    pub value: Value,
    /// What the source says here that the value does not.
    pub loss: Option<&'static str>,
    pub is_link_target: bool,
    /// The node at the end of its links.
    pub end: NodeId,
    size: u32,
    depth: u16,
}

// A large file has millions of them.
const _: () = assert!(size_of::<Node>() <= 80);

#[derive(Clone, Debug)]
pub struct Comment {
    pub span: Span,
    /// Without its markers.
    pub words: Span,
}

impl Comment {
    pub fn after_marker(span: Span, marker: &str) -> Self {
        Self { span, words: Span::new(span.start() + marker.len(), span.end()) }
    }
}

/// Nodes are added from the leaves up, so the last one is the root.
#[derive(Clone, Debug, Default)]
pub struct Data {
    nodes: Vec<Node>,
    /// What has been counted towards the limit beside the nodes.
    spent: usize,
    /// For a map that starts as a copy of another, that other and the key that merges it in.
    pub bases: FxHashMap<NodeId, Member>,
    pub comments: Vec<Comment>,
    /// Reasons to doubt that this is the data that the author meant.
    pub warnings: Vec<Diagnostic>,
    /// What the source holds outside any value, and a conversion drops.
    pub losses: Vec<(Span, &'static str)>,
}

/// How many nodes a text counts as, beyond its own.
pub fn weight(text: &str) -> usize {
    text.len() / BYTES_PER_NODE
}

/// A decimal `amount` of some unit, counted exactly in a smaller one and cut to a whole number.
pub fn scale(amount: &str, unit: i128) -> Option<i128> {
    let (whole, fraction) = amount.split_once('.').unwrap_or((amount, ""));
    let whole: i128 = if whole.is_empty() { 0 } else { whole.parse().ok()? };
    let digits = fraction.bytes().rev().map(|digit| i128::from(digit - b'0'));
    whole.checked_mul(unit)?.checked_add(digits.fold(0, |carry, digit| (carry + digit * unit) / 10))
}

/// The value as compact JSON, or else the first `max_bytes` of that. The rest is never made.
pub fn json_within(value: &impl Serialize, max_bytes: usize) -> Result<String, String> {
    let attempt = |size: usize| {
        let mut buffer = vec![0; size];
        let mut room = &mut buffer[..];
        let fits = serde_json::to_writer(&mut room, value).is_ok();
        let length = size - room.len();
        let text = String::from_utf8_lossy(&buffer[..length]).into_owned();
        if fits { Ok(text) } else { Err(text) }
    };
    // Most values are short.
    attempt(max_bytes.min(256)).or_else(|_| attempt(max_bytes))
}

pub fn loss(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(span, message).of_rule(&general::LOSSY_CONVERSION)
}

impl Data {
    pub fn add(&mut self, span: Span, value: Value) -> Built<NodeId> {
        let id = NodeId(self.nodes.len() as u32);
        let (mut end, mut size, mut depth) = (id, 1usize, 0);
        let mut include = |child: &Node, key: &str| {
            size = size.saturating_add(child.size as usize + weight(key));
            depth = depth.max(child.depth + 1);
        };
        match &value {
            Value::List(items) => items.iter().for_each(|&item| include(&self[item], "")),
            Value::Map(members) => {
                members.iter().for_each(|(key, member)| include(&self[member.node], key));
            }
            Value::Text(text) => size += weight(text),
            Value::Link(NodeId(index)) => {
                let target = &mut self.nodes[*index as usize];
                target.is_link_target = true;
                (end, size, depth) = (target.end, target.size as usize, target.depth);
            }
            _ => {}
        }
        if size > MAX_NODES || self.nodes.len() + self.spent >= MAX_NODES {
            return Err(Limit::Nodes.at(span).into());
        }
        if usize::from(depth) > MAX_TREE_DEPTH {
            return Err(Limit::TreeDepth.at(span).into());
        }
        if self.nodes.len() == self.nodes.capacity() && self.nodes.len() > LARGE_NODE_COUNT {
            self.nodes.reserve_exact(MAX_NODES - self.nodes.len());
        }
        let size = size as u32;
        self.nodes.push(Node { span, value, loss: None, is_link_target: false, end, size, depth });
        Ok(id)
    }

    /// Counts memory that no node stands for, as that of so many nodes.
    pub fn spend(&mut self, span: Span, nodes: usize) -> Built<()> {
        self.spent += nodes;
        if self.nodes.len() + self.spent > MAX_NODES {
            return Err(Limit::Nodes.at(span).into());
        }
        Ok(())
    }

    pub fn mark_loss(&mut self, node: NodeId, loss: Option<&'static str>) {
        self.nodes[node.0 as usize].loss = loss;
    }

    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// The node's value, which is never a link.
    pub fn value(&self, node: NodeId) -> &Value {
        &self[self[node].end].value
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.nodes.iter().map(|node| &node.value)
    }

    pub fn is_map(&self, node: NodeId) -> bool {
        matches!(self.value(node), Value::Map(_))
    }

    pub fn json(&self, node: NodeId) -> impl Serialize {
        Json(self, node)
    }
}

impl std::ops::Index<NodeId> for Data {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize]
    }
}

struct Json<'d>(&'d Data, NodeId);

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Json(data, node) = *self;
        match data.value(node) {
            Value::List(items) => serializer.collect_seq(items.iter().map(|&id| Json(data, id))),
            Value::Map(members) => serializer
                .collect_map(members.iter().map(|(key, member)| (key, Json(data, member.node)))),
            scalar => serialize_scalar(scalar, serializer),
        }
    }
}

/// Kept out of the recursion, whose frames must fit the small stack of a JavaScript engine.
#[inline(never)]
fn serialize_scalar<S: Serializer>(value: &Value, serializer: S) -> Result<S::Ok, S::Error> {
    match value {
        Value::Boolean(truth) => serializer.serialize_bool(*truth),
        Value::Integer(integer) => serializer.serialize_i128(*integer),
        Value::Float(float) => serializer.serialize_f64(*float),
        Value::Text(text) | Value::Date(text) => serializer.serialize_str(text),
        Value::Null | Value::List(_) | Value::Map(_) | Value::Link(_) => {
            serializer.serialize_unit()
        }
    }
}
