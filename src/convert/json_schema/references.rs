//! Finds what each `$ref` means, within the one file.

use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};
use url::Url;

use super::draft::Draft;
use crate::engine::data::{Data, Members, NodeId, Value};

pub const REFERENCES: [&str; 3] = ["$ref", "$dynamicRef", "$recursiveRef"];
pub const DEFINITIONS: [&str; 2] = ["$defs", "definitions"];

/// Their values are data, in which an `$id` means nothing.
const HOLD_DATA: [&str; 4] = ["enum", "const", "default", "examples"];
/// Their keys are the author's names, and their values are schemas.
const HOLD_NAMED_SCHEMAS: [&str; 6] =
    ["$defs", "definitions", "properties", "patternProperties", "dependencies", "dependentSchemas"];
const HOLD_SCHEMAS: [&str; 16] = [
    "allOf",
    "anyOf",
    "oneOf",
    "not",
    "if",
    "then",
    "else",
    "items",
    "prefixItems",
    "additionalItems",
    "unevaluatedItems",
    "contains",
    "additionalProperties",
    "unevaluatedProperties",
    "propertyNames",
    "contentSchema",
];

/// Relative addresses need a base, even in a file that gives none.
const OWN_ADDRESS: &str = "motly:///imported";
/// Each relative `$id` copies its base.
const MAX_ADDRESS_BYTES: usize = 2048;

#[derive(Clone, Copy)]
pub enum Unresolved {
    /// The part before the `#` is no `$id` of this file.
    Elsewhere,
    Missing,
    /// Its target depends on the way by which the data is reached.
    Dynamic,
    /// It stands beside an `$id`, which only some drafts heed there.
    DependsOnDraft,
}

/// The file's root, or a schema with an `$id` of its own.
struct Resource {
    root: NodeId,
    address: Option<Url>,
    draft: Option<Draft>,
}

pub struct References<'d> {
    data: &'d Data,
    resources: Vec<Resource>,
    /// Each schema's index in `resources`, and the key that it stands under.
    places: FxHashMap<NodeId, (usize, &'d str)>,
    by_address: FxHashMap<Url, usize>,
    anchors: FxHashMap<(usize, &'d str), NodeId>,
    /// How many schemas have each dynamic anchor. `$recursiveAnchor` has the empty name.
    dynamic_anchors: FxHashMap<&'d str, usize>,
    /// By the node of the reference's text.
    targets: FxHashMap<NodeId, Result<NodeId, Unresolved>>,
    definitions: FxHashSet<NodeId>,
}

impl<'d> References<'d> {
    pub fn of(data: &'d Data) -> Self {
        let (root, address) = (data.root(), Url::parse(OWN_ADDRESS).ok());
        let mut references = Self {
            data,
            resources: vec![Resource { root, address, draft: None }],
            places: FxHashMap::default(),
            by_address: FxHashMap::default(),
            anchors: FxHashMap::default(),
            dynamic_anchors: FxHashMap::default(),
            targets: FxHashMap::default(),
            definitions: FxHashSet::default(),
        };
        references.visit(root, "Root", 0, true);
        references.resolve_all();
        references
    }

    /// `None` if the schema names no draft.
    pub fn draft_of(&self, schema: NodeId) -> Option<Draft> {
        let resource = self.places.get(&schema).map_or(0, |&(resource, _)| resource);
        self.resources[resource].draft
    }

    pub fn target(&self, reference: NodeId) -> Result<NodeId, Unresolved> {
        self.targets.get(&reference).copied().unwrap_or(Err(Unresolved::Missing))
    }

    /// The name of a schema that is listed as a definition, or that a reference leads to.
    pub fn name_of(&self, schema: NodeId) -> Option<&'d str> {
        let &(_, key) = self.places.get(&schema)?;
        self.definitions.contains(&schema).then_some(key)
    }

    fn text(&self, members: &Members, key: &str) -> Option<&'d str> {
        match self.data.value(members.get(key)?.node) {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// Under an unknown keyword, a map `is_schema` only to a pointer that leads there.
    fn visit(&mut self, node: NodeId, key: &'d str, mut resource: usize, is_schema: bool) {
        let (data, node) = (self.data, self.data[node].end);
        let is_holder = matches!(data.value(node), Value::Map(_) | Value::List(_));
        if !is_holder || self.places.contains_key(&node) {
            return;
        }
        if let (Value::Map(members), true) = (data.value(node), is_schema) {
            resource = self.identify(node, members, resource);
        }
        self.places.insert(node, (resource, key));
        match data.value(node) {
            Value::List(items) => {
                for &item in items {
                    self.visit(item, key, resource, is_schema);
                }
            }
            Value::Map(members) if is_schema => self.visit_keywords(members, key, resource),
            Value::Map(members) => {
                for (name, member) in members.iter() {
                    self.visit(member.node, name, resource, false);
                }
            }
            _ => {}
        }
    }

    fn visit_keywords(&mut self, members: &'d Members, key: &'d str, resource: usize) {
        for (keyword, member) in members {
            let keyword = keyword.as_str();
            match self.data.value(member.node) {
                Value::Map(named) if HOLD_NAMED_SCHEMAS.contains(&keyword) => {
                    for (name, schema) in named.iter() {
                        self.visit(schema.node, name, resource, true);
                        if DEFINITIONS.contains(&keyword) {
                            self.definitions.insert(self.data[schema.node].end);
                        }
                    }
                }
                _ if HOLD_SCHEMAS.contains(&keyword) => {
                    self.visit(member.node, key, resource, true)
                }
                _ if HOLD_DATA.contains(&keyword) => {}
                _ => self.visit(member.node, keyword, resource, false),
            }
        }
    }

    /// Notes the schema's `$id` and anchors, and gives the resource that it belongs to.
    fn identify(&mut self, schema: NodeId, members: &Members, outer: usize) -> usize {
        let is_root = schema == self.data.root();
        let draft = match self.text(members, "$schema") {
            Some(address) => Draft::at(address),
            None => self.resources[outer].draft,
        };
        let id = self.id_of(members, draft, is_root).unwrap_or_default();
        let (address, fragment) = id.split_once('#').unwrap_or((id, ""));
        let mut resource = outer;
        if is_root || !address.is_empty() {
            resource = self.resources.len();
            let address = self.join(outer, address);
            if let Some(address) = &address {
                self.by_address.entry(address.clone()).or_insert(resource);
            }
            self.resources.push(Resource { root: schema, address, draft });
        }
        let dynamic = self.text(members, "$dynamicAnchor");
        for anchor in [Some(fragment), self.text(members, "$anchor"), dynamic].into_iter().flatten()
        {
            self.anchors.entry((resource, anchor)).or_insert(schema);
        }
        let recursive = members.contains_key("$recursiveAnchor").then_some("");
        if let Some(anchor) = dynamic.or(recursive) {
            *self.dynamic_anchors.entry(anchor).or_default() += 1;
        }
        resource
    }

    fn id_of(&self, members: &Members, draft: Option<Draft>, is_root: bool) -> Option<&'d str> {
        let ignores_siblings = draft.is_some_and(|draft| !draft.applies_siblings_of_ref());
        if ignores_siblings && !is_root && members.contains_key("$ref") {
            return None;
        }
        let (old, new) = (self.text(members, "id"), self.text(members, "$id"));
        match draft {
            Some(Draft::Four) => old,
            Some(_) => new,
            None => new.or(old.filter(|id| is_root || id.starts_with('#'))),
        }
    }

    fn join(&self, resource: usize, address: &str) -> Option<Url> {
        let joined = match &self.resources[resource].address {
            Some(base) => base.join(address),
            None => Url::parse(address),
        };
        joined.ok().filter(|url| url.as_str().len() <= MAX_ADDRESS_BYTES)
    }

    fn resolve_all(&mut self) {
        for (&schema, &(resource, _)) in &self.places {
            let Value::Map(members) = self.data.value(schema) else { continue };
            for keyword in REFERENCES {
                let Some(text) = self.text(members, keyword) else { continue };
                let target = self.resolve(schema, keyword, text, resource);
                self.targets.insert(members[keyword].node, target);
                self.definitions.extend(target);
            }
        }
    }

    fn resolve(
        &self,
        schema: NodeId,
        keyword: &str,
        text: &str,
        own: usize,
    ) -> Result<NodeId, Unresolved> {
        let Resource { root, draft, .. } = self.resources[own];
        if draft.is_none() && root == schema && root != self.data.root() {
            return Err(Unresolved::DependsOnDraft);
        }
        let (address, fragment) = text.split_once('#').unwrap_or((text, ""));
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();
        let has_rivals = self.dynamic_anchors.get(&*fragment).is_some_and(|&count| count > 1);
        if keyword != "$ref" && has_rivals {
            return Err(Unresolved::Dynamic);
        }
        let resource = if address.is_empty() {
            own
        } else {
            let url = self.join(own, address).ok_or(Unresolved::Elsewhere)?;
            *self.by_address.get(&url).ok_or(Unresolved::Elsewhere)?
        };
        let target = if fragment.is_empty() || fragment.starts_with('/') {
            self.follow_pointer(self.resources[resource].root, &fragment)
        } else {
            self.anchors.get(&(resource, &*fragment)).copied()
        };
        target.ok_or(Unresolved::Missing)
    }

    fn follow_pointer(&self, mut node: NodeId, pointer: &str) -> Option<NodeId> {
        for step in pointer.split('/').skip(1) {
            node = match self.data.value(node) {
                Value::Map(members) => {
                    members.get(&step.replace("~1", "/").replace("~0", "~"))?.node
                }
                Value::List(items) => *items.get(step.parse::<usize>().ok()?)?,
                _ => return None,
            };
        }
        Some(self.data[node].end)
    }
}
