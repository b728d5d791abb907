//! Finds the description, default and deprecation that go with a demand.

use std::collections::VecDeque;

use super::case::{Demand, DemandId};
use super::reader::Reader;
use super::references::REFERENCES;
use crate::engine::data::{Data, NodeId, Value};

/// Notes are looked for in this many of the schemas that a demand combines.
const MAX_SOURCES: usize = 16;
/// A default is only shown, so one that is deeper or larger is left out.
const MAX_DEFAULT_DEPTH: usize = 32;
const MAX_DEFAULT_NODES: usize = 1000;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Notes<'d> {
    pub description: Option<&'d str>,
    pub default: Option<NodeId>,
    /// With its message, if it has one.
    pub deprecation: Option<Option<&'d str>>,
}

impl Notes<'_> {
    /// Those that the `others` do not already give.
    pub fn beyond(self, others: Self) -> Self {
        Self {
            description: self.description.filter(|_| self.description != others.description),
            default: self.default.filter(|_| self.default != others.default),
            deprecation: self.deprecation.filter(|_| self.deprecation != others.deprecation),
        }
    }
}

impl<'d> Reader<'d> {
    /// The demands that this one takes in whole: its parts, or those of its `$ref` and `allOf`.
    pub fn parts_of(&mut self, demand: DemandId) -> Vec<DemandId> {
        let schema = match self.algebra.demand(demand) {
            Demand::All(parts) => return parts.iter().copied().take(MAX_SOURCES).collect(),
            Demand::Schema(schema) => *schema,
            _ => return Vec::new(),
        };
        let document = &self.document;
        let references = REFERENCES.iter().filter_map(|name| document.keyword(schema, name));
        let mut schemas: Vec<NodeId> =
            references.filter_map(|it| document.references.target(it.node).ok()).collect();
        if let Some(Value::List(parts)) = document.keyword(schema, "allOf").map(|it| it.value) {
            schemas.extend(parts.iter().take(MAX_SOURCES));
        }
        schemas.into_iter().map(|schema| self.demand_of(schema)).collect()
    }

    /// Each note comes from the nearest schema that has it.
    pub fn notes(&mut self, demand: DemandId) -> Notes<'d> {
        let (mut notes, mut title) = (Notes::default(), None);
        let mut waiting = VecDeque::from([demand]);
        for _ in 0..MAX_SOURCES {
            let Some(demand) = waiting.pop_front() else { break };
            waiting.extend(self.parts_of(demand));
            let Demand::Schema(schema) = *self.algebra.demand(demand) else { continue };
            let text = |name| self.document.text_at(schema, name).filter(|text| !text.is_empty());
            title = title.or(text("title"));
            notes.description = notes.description.or(text("description"));
            // Editors know this keyword from before there was `deprecated`.
            let message = text("deprecationMessage");
            if message.is_some() || self.document.is_true(schema, "deprecated") {
                notes.deprecation = notes.deprecation.or(Some(message));
            }
            notes.default = notes.default.or_else(|| self.default_of(schema));
        }
        Notes { description: notes.description.or(title), ..notes }
    }

    fn default_of(&mut self, schema: NodeId) -> Option<NodeId> {
        let keyword = self.document.keyword(schema, "default")?;
        let mut nodes_left = MAX_DEFAULT_NODES;
        let is_small = fits(self.document.data, keyword.node, MAX_DEFAULT_DEPTH, &mut nodes_left);
        self.algebra.spend(MAX_DEFAULT_NODES - nodes_left);
        if !is_small {
            self.document
                .lose(keyword.span, "this `default` is too large to show, so it is left out");
        }
        is_small.then_some(keyword.node)
    }
}

fn fits(data: &Data, node: NodeId, depth: usize, nodes_left: &mut usize) -> bool {
    if depth == 0 || *nodes_left == 0 {
        return false;
    }
    *nodes_left -= 1;
    match data.value(node) {
        Value::List(items) => items.iter().all(|&item| fits(data, item, depth - 1, nodes_left)),
        Value::Map(members) => {
            members.values().all(|it| fits(data, it.node, depth - 1, nodes_left))
        }
        _ => true,
    }
}
