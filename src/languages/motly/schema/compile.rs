//! Turns an evaluated schema into constraints, and finds every fault in it.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::flaw::{Flaw, FlawKind, LoaderFlaw};
use super::{
    Constraint, ConstraintId, DeletedProperty, Form, NOTES, NodeRule, Property, REFINEMENTS,
    RELATIONS, STRUCTURE, VALUE_TYPES, ValueRule,
};
use crate::engine::data::json_within;
use crate::languages::motly::model::{Json, Model, NodeId, Shape};
use crate::languages::motly::syntax::Value;
use crate::limits::MAX_NESTING;
use crate::text::{Span, Speller};

/// A default is only shown and exported, so one that clones have made huge is left out.
const MAX_DEFAULT_BYTES: usize = 1 << 20;

const RETIRED: [&str; 4] = ["Required", "Optional", "Types", "Additional"];

/// Where a definition stands, which decides the directives that it may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Root,
    Type,
    Property,
    Additional,
}

pub struct Compiled<'a> {
    pub constraints: Vec<Constraint>,
    pub root: ConstraintId,
    pub flaws: Vec<Flaw<'a>>,
}

pub struct Compiler<'m, 'a> {
    pub model: &'m Model<'a>,
    constraints: Vec<Constraint>,
    /// Each type's constraint, and its definition unless it is built in.
    pub types: IndexMap<&'a str, (ConstraintId, Option<NodeId>)>,
    /// Each `VALUE` that has been compiled. `None` marks a broken one.
    pub value_rules: FxHashMap<NodeId, Option<ValueRule>>,
    pub value_depth: usize,
    flaws: Vec<Flaw<'a>>,
    speller: Speller,
}

pub fn compile<'a>(model: &Model<'a>) -> Compiled<'a> {
    let mut compiler = Compiler {
        model,
        constraints: Vec::new(),
        types: IndexMap::new(),
        value_rules: FxHashMap::default(),
        value_depth: 0,
        flaws: Vec::new(),
        speller: Speller::default(),
    };
    compiler.add_built_in_types();
    let root = compiler.add(Constraint::default());
    if compiler.is_current_language() {
        compiler.add_types();
        compiler.constraints[root] = compiler.definition(NodeId::ROOT, Role::Root);
        compiler.refuse_endless_types();
    }
    Compiled { constraints: compiler.constraints, root, flaws: compiler.flaws }
}

impl<'a> Compiler<'_, 'a> {
    fn add(&mut self, constraint: Constraint) -> ConstraintId {
        self.constraints.push(constraint);
        self.constraints.len() - 1
    }

    pub fn value_of(&self, node: NodeId) -> Option<Value<'a>> {
        self.model.tree[node].value.map(|slot| slot.value())
    }

    pub fn directive(&self, node: NodeId, name: &str) -> Option<NodeId> {
        self.model.tree.property(node, name).filter(|&child| !self.model.tree[child].is_deleted)
    }

    /// The node's value if it has one, else its name.
    pub fn span(&self, node: NodeId) -> Span {
        self.value_of(node).map_or(self.model.tree[node].origin, |value| value.span)
    }

    pub fn flaw_at(&mut self, node: NodeId, span: Span, kind: FlawKind<'a>) {
        self.flaws.push(Flaw { node, span, kind });
    }

    pub fn flaw(&mut self, node: NodeId, kind: FlawKind<'a>) {
        self.flaw_at(node, self.span(node), kind);
    }

    fn add_built_in_types(&mut self) {
        let values = VALUE_TYPES.map(|(name, kind)| {
            (name, Some(ValueRule { span: None, kind, refinements: Vec::new() }))
        });
        let closed = values.into_iter().chain([("flag", None)]).map(|(name, value)| {
            (name, Form::Node(Box::new(NodeRule { value, ..NodeRule::default() })))
        });
        for (name, form) in closed.chain([("tag", Form::Anything), ("any", Form::Anything)]) {
            let id =
                self.add(Constraint { name: Some(name.to_owned()), form, ..Constraint::default() });
            self.types.insert(name, (id, None));
        }
    }

    fn is_current_language(&mut self) -> bool {
        let tree = &self.model.tree;
        let is_retired = |key: &str| {
            RETIRED.iter().any(|old| key.eq_ignore_ascii_case(old)) && key != key.to_uppercase()
        };
        if let Some(node) =
            tree.live_properties(NodeId::ROOT).find(|&node| is_retired(tree[node].key.name()))
        {
            self.flaw_at(node, tree[node].origin, FlawKind::RetiredLanguage);
        }
        for &node in &self.model.link_nodes {
            self.flaw(node, FlawKind::Link);
        }
        self.flaws.is_empty()
    }

    fn add_types(&mut self) {
        let entries = self
            .directive(NodeId::ROOT, "TYPES")
            .map(|types| self.entries(types))
            .unwrap_or_default();
        let mut declared = Vec::new();
        for (name, node) in entries {
            if self.types.contains_key(name) {
                self.flaw_at(node, self.model.tree[node].origin, FlawKind::BuiltInName);
            } else {
                let id = self.add(Constraint::default());
                self.types.insert(name, (id, Some(node)));
                declared.push((id, name, node));
            }
        }
        for (id, name, node) in declared {
            self.constraints[id] =
                Constraint { name: Some(name.to_owned()), ..self.definition(node, Role::Type) };
        }
    }

    /// The properties of a directive that takes a block.
    fn entries(&mut self, node: NodeId) -> Vec<(&'a str, NodeId)> {
        if self.value_of(node).is_some() {
            self.flaw(node, FlawKind::NotABlock);
        }
        self.model
            .tree
            .live_properties(node)
            .map(|child| (self.model.tree[child].key.name(), child))
            .collect()
    }

    /// Notes each of the node's properties that is none of the `allowed` directives.
    pub fn refuse_others(&mut self, node: NodeId, allowed: &[&'static str]) {
        for child in self.model.tree.live_properties(node) {
            let (key, span) = (self.model.tree[child].key.name(), self.model.tree[child].origin);
            if !allowed.contains(&key) {
                self.flaw_at(node, span, FlawKind::Stray(key, allowed.to_vec()));
            }
        }
    }

    fn definition(&mut self, node: NodeId, role: Role) -> Constraint {
        let own: &[&str] = match role {
            Role::Root => &["TYPES"],
            Role::Property => &RELATIONS,
            Role::Type | Role::Additional => &[],
        };
        let (form, directives): (Form, &[&str]) =
            match (self.value_of(node), self.directive(node, "ONEOF")) {
                (Some(value), _) if value.elements().is_some() && role == Role::Type => {
                    (self.union(node), &[])
                }
                (Some(_), _) => (self.reference(node, role), &REFINEMENTS),
                (None, Some(members)) => (self.union(members), &["ONEOF"]),
                (None, None) => (Form::Node(Box::new(self.node_rule(node))), &STRUCTURE),
            };
        self.refuse_others(node, &[directives, own, &NOTES].concat());
        let default = self.directive(node, "DEFAULT").map(|node| Json {
            model: self.model,
            node,
            shape: Shape::Data,
            environment: None,
        });
        Constraint {
            span: (node != NodeId::ROOT).then(|| self.span(node)),
            name: None,
            form,
            description: self.directive(node, "DESCRIPTION").and_then(|text| self.string(text)),
            default: default
                .filter(|json| json_within(json, MAX_DEFAULT_BYTES).is_ok())
                .and_then(|json| serde_json::to_value(json).ok()),
            deprecation: self.directive(node, "DEPRECATED").map(|note| {
                (self.model.tree[note].origin, self.value_of(note).and_then(|_| self.string(note)))
            }),
        }
    }

    pub fn string(&mut self, node: NodeId) -> Option<String> {
        let text = self.value_of(node).and_then(Value::string).map(|text| text.into_owned());
        if text.is_none() {
            self.flaw(node, FlawKind::NotAString);
        }
        text
    }

    /// The elements of a directive that takes a non-empty array.
    pub fn list(&mut self, node: NodeId) -> Vec<NodeId> {
        let elements: Vec<NodeId> =
            self.model.tree[node].value.iter().flat_map(|slot| slot.elements()).collect();
        if elements.is_empty() {
            self.flaw(node, FlawKind::NotAList);
        }
        elements
    }

    /// The type that the node's value names, such as `Port` or `"Port[]"`.
    pub fn named_type(&mut self, node: NodeId) -> Option<ConstraintId> {
        let text = self.string(node)?;
        let name = text.trim_end_matches("[]");
        let dimensions = (text.len() - name.len()) / 2;
        let Some(&(mut id, _)) = self.types.get(name).filter(|_| dimensions <= MAX_NESTING) else {
            let familiar = [
                ("int", "integer"),
                ("bool", "boolean"),
                ("str", "string"),
                ("float", "number"),
                ("object", "tag"),
            ];
            let near = self
                .speller
                .nearest(name, self.types.keys().copied())
                .or(familiar.iter().find(|(other, _)| *other == name).map(|&(_, ours)| ours));
            let near = near.map(|near| format!("{near}{}", &text[name.len()..]));
            self.flaw(node, FlawKind::UnknownType(name.to_owned(), near));
            return None;
        };
        for _ in 0..dimensions {
            id = self.add(Constraint {
                span: Some(self.span(node)),
                form: Form::Array(id),
                ..Constraint::default()
            });
        }
        Some(id)
    }

    pub fn element_type(&self, id: ConstraintId) -> Option<ConstraintId> {
        match self.constraints[id] {
            Constraint { name: None, form: Form::Array(element), .. } => Some(element),
            _ => None,
        }
    }

    fn reference(&mut self, node: NodeId, role: Role) -> Form {
        if self.value_of(node).is_some_and(|value| value.elements().is_some()) {
            self.flaw(node, FlawKind::ListOfTypes);
            return Form::Anything;
        }
        let Some(target) = self.named_type(node) else { return Form::Anything };
        if role == Role::Type {
            self.flaw(node, FlawKind::Loader(LoaderFlaw::IgnoresAlias));
        }
        Form::Reference(target, self.further_refinements(node))
    }

    fn union(&mut self, node: NodeId) -> Form {
        let members = self.list(node).into_iter().filter_map(|member| {
            self.refuse_others(member, &["DESCRIPTION"]);
            let target = self.named_type(member)?;
            Some(self.add(Constraint {
                span: Some(self.span(member)),
                form: Form::Reference(target, None),
                ..Constraint::default()
            }))
        });
        Form::Union(members.collect())
    }

    fn node_rule(&mut self, node: NodeId) -> NodeRule {
        let mut rule = NodeRule {
            value: self.directive(node, "VALUE").and_then(|value| self.value_rule(value)),
            additional: self
                .directive(node, "ADDITIONAL")
                .and_then(|additional| self.additional(additional)),
            ..NodeRule::default()
        };
        let mut definitions = Vec::new();
        for (section, is_required) in [("REQUIRED", true), ("OPTIONAL", false)] {
            let Some(section) = self.directive(node, section) else { continue };
            let tree = &self.model.tree;
            let listed = tree.properties(section).iter().map(|&entry| &tree[entry]);
            rule.deleted.extend(listed.filter(|entry| entry.is_deleted).map(|entry| {
                DeletedProperty {
                    name: entry.key.name().to_owned(),
                    is_required,
                    span: entry.origin,
                }
            }));
            for (name, definition) in self.entries(section) {
                let property = self.property(definition, is_required);
                if rule.properties.insert(name.to_owned(), property).is_some() {
                    self.flaw(definition, FlawKind::RequiredAndOptional);
                }
                definitions.push((name, definition));
            }
        }
        for (name, definition) in definitions.into_iter().filter(|_| rule.additional.is_none()) {
            for (sibling, span) in rule.properties[name]
                .requires
                .iter()
                .filter(|(sibling, _)| !rule.properties.contains_key(sibling))
            {
                let near =
                    self.speller.nearest(sibling, rule.properties.keys().map(String::as_str));
                self.flaw_at(
                    definition,
                    *span,
                    FlawKind::UnknownSibling(sibling.clone(), near.map(str::to_owned)),
                );
            }
        }
        rule
    }

    fn property(&mut self, node: NodeId, is_required: bool) -> Property {
        let mut names = |directive: &str, may_be_single: bool| -> Vec<(String, Span)> {
            let Some(list) = self.directive(node, directive) else { return Vec::new() };
            let is_single =
                may_be_single && self.value_of(list).is_none_or(|value| value.elements().is_none());
            let items = if is_single { vec![list] } else { self.list(list) };
            items
                .into_iter()
                .filter_map(|item| Some((self.string(item)?, self.span(item))))
                .collect()
        };
        let (exclusive_groups, requires) = (names("EXCLUSIVE", true), names("REQUIRES", false));
        let constraint = self.definition(node, Role::Property);
        Property {
            span: self.model.tree[node].origin,
            is_required,
            constraint: self.add(constraint),
            exclusive_groups,
            requires,
        }
    }

    fn additional(&mut self, node: NodeId) -> Option<ConstraintId> {
        let keyword = self.value_of(node).map(|value| value.string().unwrap_or_default());
        let is_bare =
            keyword.is_none() && !STRUCTURE.iter().any(|name| self.directive(node, name).is_some());
        if is_bare || matches!(keyword.as_deref(), Some("accept" | "reject")) {
            self.refuse_others(
                node,
                &[if is_bare { &STRUCTURE[..] } else { &[] }, &["DESCRIPTION"]].concat(),
            );
            return (keyword.as_deref() != Some("reject")).then(|| self.types["any"].0);
        }
        let constraint = self.definition(node, Role::Additional);
        Some(self.add(constraint))
    }

    /// A type may contain itself in a property or an array, but must not simply be itself.
    fn refuse_endless_types(&mut self) {
        let successors = |constraint: &Constraint| match &constraint.form {
            Form::Reference(target, _) => vec![*target],
            Form::Union(members) => members.clone(),
            _ => Vec::new(),
        };
        let mut unsettled: Vec<usize> =
            self.constraints.iter().map(|constraint| successors(constraint).len()).collect();
        let mut users: Vec<Vec<ConstraintId>> = vec![Vec::new(); unsettled.len()];
        for (id, constraint) in self.constraints.iter().enumerate() {
            successors(constraint).into_iter().for_each(|used| users[used].push(id));
        }
        let mut settled: Vec<ConstraintId> =
            (0..unsettled.len()).filter(|&id| unsettled[id] == 0).collect();
        while let Some(id) = settled.pop() {
            for &user in &users[id] {
                unsettled[user] -= 1;
                settled.extend((unsettled[user] == 0).then_some(user));
            }
        }
        // What is left leads into a circle. Following it for long enough ends inside one.
        let next = |&id: &ConstraintId| {
            successors(&self.constraints[id]).into_iter().find(|&used| unsettled[used] > 0)
        };
        let mut seen = rustc_hash::FxHashSet::default();
        let mut circle = std::iter::successors(unsettled.iter().position(|&count| count > 0), next)
            .skip_while(|&id| seen.insert(id));
        let named = circle.find_map(|id| self.types.get(self.constraints[id].name.as_deref()?)?.1);
        if let Some(node) = named {
            self.flaw(node, FlawKind::EndlessType);
        }
    }
}
