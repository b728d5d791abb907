//! Chooses a MOTLY type for each demand.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::case::{
    ANYTHING, Case, CaseId, Choice, Choices, Demand, DemandId, KINDS, Kind, Literal,
};
use super::names::{label_for_definition, label_for_key, label_for_part, noun_for};
use super::notes::Notes;
use super::reader::{Reader, TOO_COMPLEX};
use super::refinements::{self, Companion};
use super::types::{Body, Type, TypeId, Use};
use crate::limits::MAX_NESTING;

/// Recursive schemas that apply together can need a type for each set of them.
const MAX_EXTRA_TYPES: usize = 2000;

/// What a type stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Demand(DemandId),
    /// Without its companion.
    Case(CaseId),
    Companion(Companion),
    Forbidden,
}

pub struct Planner<'r, 'd> {
    pub reader: &'r mut Reader<'d>,
    pub types: Vec<Type<'d>>,
    by_subject: FxHashMap<Subject, TypeId>,
    /// The types that have no body yet.
    waiting: VecDeque<(TypeId, Subject)>,
    /// The demands that have been checked for lost constraints on values.
    judged: FxHashSet<DemandId>,
    most_types: usize,
}

impl<'r, 'd> Planner<'r, 'd> {
    pub fn new(reader: &'r mut Reader<'d>) -> Self {
        let most_types = 2 * reader.document.data.values().count() + MAX_EXTRA_TYPES;
        let (types, by_subject, waiting, judged) = Default::default();
        Self { reader, types, by_subject, waiting, judged, most_types }
    }

    pub fn add(&mut self, label: &str, body: Body<'d>) -> TypeId {
        let (label, notes) = (label.to_owned(), Notes::default());
        self.types.push(Type { body, notes, label, is_definition: false, uses: 1 });
        self.types.len() - 1
    }

    fn type_of(&mut self, subject: Subject, label: &str) -> TypeId {
        if let Some(&known) = self.by_subject.get(&subject) {
            self.types[known].uses += 1;
            return known;
        }
        let id = self.add(label, Body::Open("any"));
        if let Subject::Demand(demand) = subject {
            self.types[id].notes = self.reader.notes(demand);
            if let Some(name) = self.name_of(demand) {
                self.types[id].label = label_for_definition(name);
                self.types[id].is_definition = true;
            }
        }
        self.by_subject.insert(subject, id);
        self.waiting.push_back((id, subject));
        id
    }

    pub fn type_of_demand(&mut self, demand: DemandId, label: &str) -> TypeId {
        let demand = self.simplest(demand);
        self.type_of(Subject::Demand(demand), label)
    }

    fn name_of(&self, demand: DemandId) -> Option<&'d str> {
        let Demand::Schema(schema) = *self.reader.algebra.demand(demand) else { return None };
        self.reader.document.references.name_of(schema)
    }

    /// Follows each `$ref` or `allOf` to which the demand adds nothing, so that their type is shared.
    fn simplest(&mut self, mut demand: DemandId) -> DemandId {
        for _ in 0..MAX_NESTING {
            let own = self.reader.choices(demand);
            let mut parts = self.reader.parts_of(demand).into_iter();
            let same = parts.find(|&part| {
                let theirs = self.reader.choices(part);
                self.reader.algebra.spend(1 + theirs.len());
                own.iter().map(|it| it.case).eq(theirs.iter().map(|it| it.case))
            });
            match same {
                Some(part) if !self.reader.algebra.is_exhausted() => demand = part,
                _ => break,
            }
        }
        demand
    }

    /// The type for a property or an element.
    pub fn use_of(&mut self, demand: DemandId, label: &str) -> Use<'d> {
        let simplest = self.simplest(demand);
        if self.judged.insert(simplest) {
            self.warn_of_unchecked_values(simplest);
        }
        Use {
            target: self.type_of(Subject::Demand(simplest), label),
            notes: self.reader.notes(demand),
        }
    }

    /// No MOTLY type says that a node has no value: one that allows none allows any.
    fn warn_of_unchecked_values(&mut self, demand: DemandId) {
        let choices = self.possible_choices(demand);
        let allows_all = |kind: Kind| choices.iter().any(|choice| choice.case == kind.whole());
        let allows_every_value = KINDS.into_iter().filter(|&it| it != Kind::Object).all(allows_all);
        let allows_empty = choices.iter().any(|&choice| self.is_object_that_may_be_empty(choice));
        let message = match (allows_all(Kind::Null), allows_empty) {
            (false, false) => return,
            (true, true) if allows_every_value => return,
            (false, true) => {
                "MOTLY cannot express all of `\"type\": \"object\"`, so a value or null also passes where no key is required"
            }
            (true, _) if self.reader.has_every_kind(&choices) => {
                "without `type` this allows null, and MOTLY cannot allow null alone, so any value or an empty object passes"
            }
            (true, _) => {
                "MOTLY cannot allow `null` alone, so any value or an empty object passes here"
            }
        };
        self.reader.document.lose(self.reader.place_of(demand), message);
    }

    fn is_object_that_may_be_empty(&self, choice: Choice) -> bool {
        matches!(&*self.reader.algebra.case(choice.case), Case::Object(it) if it.may_be_empty())
    }

    /// Leaves out the objects with a required key that can hold nothing.
    pub fn possible_choices(&mut self, demand: DemandId) -> Choices {
        let choices = self.reader.choices(demand);
        if choices.len() == 1 || self.reader.algebra.is_exhausted() {
            return choices;
        }
        let possible = choices.iter().copied().filter(|choice| {
            self.reader.algebra.spend_on(choice.case);
            let Case::Object(object) = &*self.reader.algebra.case(choice.case) else { return true };
            object.required().all(|property| !self.reader.choices(property.demand).is_empty())
        });
        possible.collect()
    }

    pub fn fill_bodies(&mut self) {
        while let Some((id, subject)) = self.waiting.pop_front() {
            let label = self.types[id].label.clone();
            let is_past_limit =
                self.types.len() > self.most_types || self.reader.algebra.is_exhausted();
            self.types[id].body = match subject {
                Subject::Demand(demand) if is_past_limit => self.give_up(demand),
                Subject::Case(_) if is_past_limit => self.give_up(ANYTHING),
                Subject::Demand(demand) => self.body_of_demand(demand, &label),
                Subject::Case(case) => self.body_of_case(case, &label),
                Subject::Companion(companion) => companion.body(),
                Subject::Forbidden => refinements::forbidden(),
            };
        }
    }

    fn give_up(&mut self, demand: DemandId) -> Body<'d> {
        self.reader.document.lose(self.reader.place_of(demand), TOO_COMPLEX);
        Body::Open("any")
    }

    fn body_of_demand(&mut self, demand: DemandId, label: &str) -> Body<'d> {
        let mut choices = self.possible_choices(demand).to_vec();
        if self.reader.has_every_kind(&choices) {
            self.drop_implied(&mut choices);
            if let [Choice { case, .. }] = choices[..]
                && case == Kind::Object.whole()
            {
                return Body::Open("any");
            }
        }
        match choices[..] {
            [] => Body::Union(vec![self.type_of(Subject::Forbidden, "Forbidden")]),
            [Choice { case, .. }] if Companion::of(&self.reader.algebra.case(case)).is_none() => {
                self.body_of_case(case, label)
            }
            // Its origin may be this very demand.
            [only] => Body::Union(self.members(&[Choice { origin: None, ..only }], label)),
            _ => Body::Union(self.members(&choices, label)),
        }
    }

    /// For choices that include null, whose type allows every value anyway.
    fn drop_implied(&self, choices: &mut Vec<Choice>) {
        let allows_empty = choices.iter().any(|&choice| self.is_object_that_may_be_empty(choice));
        choices.retain(|&choice| match self.reader.algebra.kind(choice) {
            Kind::Object => true,
            Kind::Null => !allows_empty,
            kind => choice.case != kind.whole(),
        });
    }

    pub fn members(&mut self, choices: &[Choice], label: &str) -> Vec<TypeId> {
        let mut members = Vec::new();
        for choice in choices {
            let case = self.reader.algebra.case(choice.case);
            let label = label_for_part(label, &self.trait_of(&case));
            if let Some(origin) = choice.origin {
                let demand = self.reader.demand_of(origin);
                members.push(self.type_of_demand(demand, &label));
                continue;
            }
            members.push(self.type_of(Subject::Case(choice.case), &label));
            if let Some(companion) = Companion::of(&case) {
                members.push(self.type_of(Subject::Companion(companion), companion.label()));
            }
        }
        members
    }

    /// What tells the case from the others of a union, for its name.
    fn trait_of(&mut self, case: &Case<'d>) -> String {
        let Case::Object(object) = case else { return noun_for(case.kind()).to_owned() };
        if let Some(tag) = object.required().find_map(|it| self.only_text_of(it.demand)) {
            return label_for_key(tag);
        }
        let is_rival = |name| object.exclusive_groups.iter().any(|group| group.contains(name));
        match object.required().find(|property| is_rival(&property.name)) {
            Some(property) => format!("With{}", label_for_key(property.name)),
            None => noun_for(Kind::Object).to_owned(),
        }
    }

    fn only_text_of(&mut self, demand: DemandId) -> Option<&'d str> {
        let [only] = *self.reader.choices(demand) else { return None };
        let Case::Listed(_, values) = &*self.reader.algebra.case(only.case) else { return None };
        let [Literal::Text(text)] = values[..] else { return None };
        Some(text)
    }

    fn body_of_case(&mut self, case: CaseId, label: &str) -> Body<'d> {
        self.reader.algebra.spend_on(case);
        match &*self.reader.algebra.case(case) {
            Case::Null => Body::Flag,
            Case::Boolean => Body::Value("boolean", Vec::new()),
            Case::Number(numbers) => refinements::numbers(numbers, self.reader),
            Case::String(strings) => refinements::strings(strings, self.reader),
            Case::Listed(kind, values) => refinements::listed(*kind, values),
            Case::Array(element) => {
                Body::Array(self.use_of(*element, &label_for_part(label, "Item")).target)
            }
            Case::Object(object) => self.body_of_object(object, label),
        }
    }
}
