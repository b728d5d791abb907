//! Works out the cases that a demand allows. Other files read each family of keywords.

use rustc_hash::{FxHashMap, FxHashSet};

use super::algebra::Algebra;
use super::case::{
    ANYTHING, Case, Choice, Choices, Demand, DemandId, Float, KINDS, Kind, Literal, NOTHING,
    Object, Property,
};
use super::document::{Document, Keyword};
use super::draft::{self, Draft};
use super::references::{REFERENCES, Unresolved};
use crate::engine::data::{Data, NodeId, Value};
use crate::limits::MAX_NESTING;
use crate::text::{Span, code};

/// Schemas that combine can ask for exponential work, so the work is tied to the size of the file.
const BASE_STEPS: usize = 500_000;
const STEPS_PER_NODE: usize = 40;
const MAX_STEPS: usize = 5_000_000;

pub const TOO_COMPLEX: &str =
    "the import has reached its limit of work, so this is left out, or is checked only in part";

pub struct Reader<'d> {
    pub document: Document<'d>,
    pub algebra: Algebra<'d>,
    /// Each `oneOf` that has been read as `anyOf`, with its branches.
    pub loosened: Vec<(Keyword<'d>, Vec<Choices>)>,
    known: FxHashMap<DemandId, Choices>,
    /// The demands that are being worked out.
    open: FxHashSet<DemandId>,
}

pub fn all_of_kinds(kinds: impl IntoIterator<Item = Kind>) -> Choices {
    kinds.into_iter().map(|kind| Choice { case: kind.whole(), origin: None }).collect()
}

impl<'d> Reader<'d> {
    pub fn of(data: &'d Data) -> Self {
        let steps = MAX_STEPS.min(BASE_STEPS + STEPS_PER_NODE * data.values().count());
        let (loosened, known, open) = Default::default();
        Self {
            document: Document::of(data),
            algebra: Algebra::within(steps),
            loosened,
            known,
            open,
        }
    }

    pub fn demand_of(&mut self, schema: NodeId) -> DemandId {
        let data = self.document.data;
        match data.value(schema) {
            Value::Boolean(true) => ANYTHING,
            Value::Boolean(false) => NOTHING,
            Value::Map(members) if members.is_empty() => ANYTHING,
            _ => self.algebra.add_demand(Demand::Schema(data[schema].end)),
        }
    }

    /// What the schema under a keyword demands. Without the keyword, anything is allowed.
    pub fn demand_at(&mut self, schema: NodeId, name: &str) -> DemandId {
        match self.document.keyword(schema, name) {
            Some(keyword) => self.demand_of(keyword.node),
            None => ANYTHING,
        }
    }

    pub fn has_read(&mut self, schema: NodeId) -> bool {
        let demand = self.demand_of(schema);
        self.known.contains_key(&demand)
    }

    /// Where to warn about a demand: at the keyword that decides its kinds, if it has one.
    pub fn place_of(&self, demand: DemandId) -> Span {
        let data = self.document.data;
        let node = match self.algebra.demand(demand) {
            Demand::Schema(node) | Demand::Equal(node) => *node,
            Demand::All(parts) | Demand::Any(parts) if !parts.is_empty() => {
                return self.place_of(parts[0]);
            }
            _ => data.root(),
        };
        let mut deciders = ["type", "enum", "const", "anyOf", "oneOf"].into_iter();
        match deciders.find_map(|name| self.document.keyword(node, name)) {
            Some(keyword) => keyword.span,
            None => Span::empty(data[node].span.start()),
        }
    }

    pub fn choices_of(&mut self, schema: NodeId) -> Choices {
        let demand = self.demand_of(schema);
        self.choices(demand)
    }

    pub fn choices(&mut self, demand: DemandId) -> Choices {
        if let Some(known) = self.known.get(&demand) {
            return known.clone();
        }
        let is_trivial = demand == ANYTHING || demand == NOTHING;
        if !is_trivial && let Some(obstacle) = self.obstacle(demand) {
            self.document.lose(self.place_of(demand), obstacle);
            return all_of_kinds(KINDS);
        }
        self.open.insert(demand);
        let choices = self.work_out(demand);
        self.open.remove(&demand);
        self.known.insert(demand, choices.clone());
        choices
    }

    fn obstacle(&self, demand: DemandId) -> Option<String> {
        if self.open.contains(&demand) {
            Some("a `$ref` leads back here without passing a property or an element, so it is left out".into())
        } else if self.open.len() == MAX_NESTING {
            Some(format!(
                "schemas combine deeper than the limit of {MAX_NESTING} levels, so this one is left out"
            ))
        } else if self.algebra.is_exhausted() {
            Some(TOO_COMPLEX.into())
        } else {
            None
        }
    }

    fn work_out(&mut self, demand: DemandId) -> Choices {
        match self.algebra.demand(demand).clone() {
            Demand::Schema(schema) => self.schema(schema),
            Demand::Equal(value) => self.equal_to(value),
            Demand::Among(choices) => choices,
            Demand::All(parts) => {
                let mut allowed = all_of_kinds(KINDS);
                for part in parts {
                    let further = self.choices(part);
                    self.narrow(&mut allowed, &further, self.place_of(part));
                }
                allowed
            }
            Demand::Any(parts) => {
                let branches: Vec<Choices> = parts.into_iter().map(|it| self.choices(it)).collect();
                self.union(&branches, self.place_of(demand))
            }
        }
    }

    pub fn union(&mut self, branches: &[Choices], place: Span) -> Choices {
        self.algebra.spend(branches.iter().map(|branch| branch.len()).sum());
        if self.algebra.is_exhausted() && !branches.is_empty() {
            self.document.lose(place, TOO_COMPLEX);
            return all_of_kinds(KINDS);
        }
        self.union_of(branches.iter().flat_map(|branch| branch.iter().copied()))
    }

    fn union_of(&mut self, choices: impl IntoIterator<Item = Choice>) -> Choices {
        let references = &self.document.references;
        self.algebra.union(choices, |origin| references.name_of(origin).is_some())
    }

    /// Keeps only what `further` allows too. If that costs too much, it warns at `place`.
    pub fn narrow(&mut self, allowed: &mut Choices, further: &[Choice], place: Span) {
        // This keeps the author's order.
        if *allowed == all_of_kinds(KINDS) {
            *allowed = self.union_of(further.iter().copied());
            return;
        }
        match self.algebra.intersection(allowed, further) {
            Some(shared) => *allowed = self.union_of(shared),
            None if self.algebra.is_exhausted() => self.document.lose(place, TOO_COMPLEX),
            None => self.document.lose(
                place,
                "together with the other unions here, this gives too many types, so it is left out",
            ),
        }
    }

    fn schema(&mut self, schema: NodeId) -> Choices {
        let Some(members) = self.document.members(schema) else {
            let span = self.document.data[schema].span;
            self.document.lose(span, "a schema is an object or a boolean, so this is left out");
            return all_of_kinds(KINDS);
        };
        self.algebra.spend(members.len());
        let draft = self.document.draft_of(schema);
        let mut allowed = match self.document.keyword(schema, "$ref") {
            Some(reference) if !draft.is_some_and(Draft::applies_siblings_of_ref) => {
                self.warn_of_siblings(schema, draft);
                self.referred(reference)
            }
            _ => self.every_keyword(schema),
        };
        // This comes from OpenAPI, and only ever allows more.
        if self.document.is_true(schema, "nullable") {
            allowed =
                self.union(&[allowed, all_of_kinds([Kind::Null])], self.document.data[schema].span);
        }
        self.with_origin(allowed, schema)
    }

    /// The innermost schema that has a name is the best origin.
    fn with_origin(&self, allowed: Choices, schema: NodeId) -> Choices {
        let has_name = |schema| self.document.references.name_of(schema).is_some();
        match *allowed {
            [Choice { case, origin }] if !origin.is_some_and(has_name) => {
                [Choice { case, origin: Some(schema) }].into()
            }
            _ => allowed,
        }
    }

    fn warn_of_siblings(&mut self, schema: NodeId, draft: Option<Draft>) {
        for Keyword { name, span, .. } in self.document.written_keywords(schema) {
            if name == "$ref" || !draft::is_constraint(name) {
                continue;
            }
            let message = match draft {
                Some(draft) => {
                    format!("{} ignores `{name}` beside `$ref`, so it is left out", draft.name())
                }
                None => format!(
                    "`{name}` beside `$ref` applies only from draft 2019-09 on, and `$schema` names no draft, so it is left out"
                ),
            };
            self.document.lose(span, message);
        }
    }

    fn every_keyword(&mut self, schema: NodeId) -> Choices {
        let mut allowed = self.typed_cases(schema);
        let draft = self.document.draft_of(schema);
        for keyword in self.document.written_keywords(schema) {
            if let Some(draft) = draft.filter(|draft| draft.lacks(keyword.name)) {
                let message =
                    format!("{} has no `{}`, so it is left out", draft.name(), keyword.name);
                self.document.lose(keyword.span, message);
            } else if let Some(further) = self.allowed_by(schema, keyword) {
                self.narrow(&mut allowed, &further, keyword.span);
            }
        }
        allowed
    }

    /// What a keyword allows that is not about one kind of data. `None` if it adds nothing.
    fn allowed_by(&mut self, schema: NodeId, keyword: Keyword<'d>) -> Option<Choices> {
        match keyword.name {
            "const" => Some(self.equal_to(keyword.node)),
            "enum" => {
                let values = self.document.list(keyword)?;
                let branches: Vec<Choices> = values.iter().map(|&it| self.equal_to(it)).collect();
                Some(self.union(&branches, keyword.span))
            }
            "allOf" => self.all_of(keyword),
            "anyOf" => self.any_of(keyword),
            "oneOf" => self.one_of(schema, keyword),
            "not" => self.not(keyword.node, keyword),
            "if" => self.condition(schema, keyword),
            "unevaluatedProperties" => self.unevaluated_properties(schema, keyword),
            name if REFERENCES.contains(&name) => Some(self.referred(keyword)),
            _ => None,
        }
    }

    fn referred(&mut self, reference: Keyword) -> Choices {
        let Value::Text(text) = reference.value else {
            self.document.expect::<()>(reference, None, "a string");
            return all_of_kinds(KINDS);
        };
        let cause = match self.document.references.target(reference.node) {
            Ok(target) => return self.choices_of(target),
            Err(Unresolved::Elsewhere) => {
                let address = text.split('#').next().unwrap_or_default();
                format!("leads to {}, and no other file is read or fetched", code(address))
            }
            Err(Unresolved::Missing) => format!("finds nothing at {}", code(text)),
            Err(Unresolved::Dynamic) => "can lead to more than one schema".to_owned(),
            Err(Unresolved::DependsOnDraft) => {
                "beside `$id` depends on the draft, and `$schema` names none".to_owned()
            }
        };
        self.document
            .lose(reference.span, format!("`{}` {cause}, so it is left out", reference.name));
        all_of_kinds(KINDS)
    }

    fn equal_to(&mut self, node: NodeId) -> Choices {
        let data = self.document.data;
        let listed = |kind, value| Case::Listed(kind, vec![value]);
        let case = match (self.document.number_in(node), data.value(node)) {
            (Some(number), _) if !number.is_finite() => {
                let message =
                    "this number does not fit a 64-bit float, so any number or string is allowed";
                self.document.lose(data[node].span, message);
                return all_of_kinds([Kind::Number, Kind::String]);
            }
            (Some(number), _) => {
                self.warn_if_huge(Float(number), data[node].span);
                listed(Kind::Number, Literal::Number(Float(number)))
            }
            (_, Value::Boolean(truth)) => listed(Kind::Boolean, Literal::Boolean(*truth)),
            (_, Value::Text(text) | Value::Date(text)) => listed(Kind::String, Literal::Text(text)),
            (_, Value::List(items)) => {
                if !items.is_empty() {
                    let message = "MOTLY cannot express an array in `enum` or `const`, so the order and number of its elements are not checked";
                    self.document.lose(data[node].span, message);
                }
                let items: Vec<DemandId> =
                    items.iter().map(|&it| self.algebra.add_demand(Demand::Equal(it))).collect();
                Case::Array(self.algebra.any(items))
            }
            (_, Value::Map(members)) => {
                let properties = members.iter().map(|(name, member)| {
                    let demand = self.algebra.add_demand(Demand::Equal(member.node));
                    Property { is_required: true, ..Property::optional(name, demand) }
                });
                Case::Object(Object::of(properties.collect(), NOTHING))
            }
            _ => Case::Null,
        };
        [self.algebra.add_case(case)].into()
    }
}
