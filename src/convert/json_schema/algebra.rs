//! Numbers the cases and demands, and forms their unions and intersections.
//!
//! Every result allows at least what it should. Where the exact one costs too much, it allows more.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::case::{
    ANYTHING, Case, CaseId, Choice, Choices, Demand, DemandId, KINDS, Kind, Literal, NOTHING,
    Object, Property,
};
use super::pattern::{self, Translation};
use crate::engine::data::NodeId;

/// Unions that apply together multiply. Past this many cases, nobody could read the result.
const MAX_MULTIPLIED_CASES: usize = 32;
/// Bytes of a pattern and its subject that count as one step.
const BYTES_PER_STEP: usize = 8;

type Set<T> = IndexSet<T, FxBuildHasher>;

pub struct Algebra<'d> {
    cases: Set<Rc<Case<'d>>>,
    sizes: Vec<usize>,
    demands: Set<Demand>,
    patterns: IndexMap<&'d str, Result<Translation, String>, FxBuildHasher>,
    steps_left: usize,
}

impl<'d> Algebra<'d> {
    pub fn within(steps: usize) -> Self {
        let (cases, sizes, patterns) = Default::default();
        // These get the numbers of `ANYTHING` and `NOTHING`.
        let demands = Set::from_iter([Demand::All(Vec::new()), Demand::Any(Vec::new())]);
        let mut algebra = Self { cases, sizes, demands, patterns, steps_left: steps };
        for kind in KINDS {
            algebra.add_case(Case::whole(kind));
        }
        algebra
    }

    pub fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    pub fn spend_on(&mut self, case: CaseId) {
        self.spend(self.sizes[case.0]);
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps_left == 0
    }

    pub fn case(&self, id: CaseId) -> Rc<Case<'d>> {
        Rc::clone(&self.cases[id.0])
    }

    pub fn kind(&self, choice: Choice) -> Kind {
        self.cases[choice.case.0].kind()
    }

    pub fn add_case(&mut self, case: Case<'d>) -> Choice {
        let size = case.size();
        self.spend(size);
        let (index, is_new) = self.cases.insert_full(Rc::new(case));
        if is_new {
            self.sizes.push(size);
        }
        Choice { case: CaseId(index), origin: None }
    }

    pub fn demand(&self, id: DemandId) -> &Demand {
        &self.demands[id.0]
    }

    pub fn add_demand(&mut self, demand: Demand) -> DemandId {
        DemandId(self.demands.insert_full(demand).0)
    }

    pub fn all(&mut self, demands: impl IntoIterator<Item = DemandId>) -> DemandId {
        let mut parts = Vec::new();
        for demand in demands {
            match self.demand(demand) {
                _ if demand == NOTHING => return NOTHING,
                Demand::All(inner) => parts.extend(inner),
                _ => parts.push(demand),
            }
        }
        self.combine(parts, Demand::All)
    }

    pub fn any(&mut self, demands: impl IntoIterator<Item = DemandId>) -> DemandId {
        let mut parts = Vec::new();
        for demand in demands {
            match self.demand(demand) {
                _ if demand == ANYTHING => return ANYTHING,
                Demand::Any(inner) => parts.extend(inner),
                _ => parts.push(demand),
            }
        }
        self.combine(parts, Demand::Any)
    }

    fn combine(&mut self, mut parts: Vec<DemandId>, join: fn(Vec<DemandId>) -> Demand) -> DemandId {
        self.spend(parts.len());
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [only] => only,
            _ => self.add_demand(join(parts)),
        }
    }

    /// The pattern's number, or why MOTLY cannot run it.
    pub fn add_pattern(&mut self, text: &'d str) -> Result<usize, String> {
        let entry = self.patterns.entry(text);
        let number = entry.index();
        match entry.or_insert_with(|| pattern::translate(text)) {
            Ok(_) => Ok(number),
            Err(cause) => Err(cause.clone()),
        }
    }

    pub fn pattern(&self, number: usize) -> Option<&Translation> {
        self.patterns[number].as_ref().ok()
    }

    /// `None` if that cannot be told.
    pub fn matches(&mut self, pattern: usize, subject: &str) -> Option<bool> {
        let length = self.pattern(pattern)?.pattern.text.len() + subject.len();
        self.spend(1 + length / BYTES_PER_STEP);
        if self.is_exhausted() { None } else { self.pattern(pattern)?.judge(subject) }
    }

    /// Joins the listed values of each kind, apart from those whose origin `keeps_its_name`.
    pub fn union(
        &mut self,
        choices: impl IntoIterator<Item = Choice>,
        keeps_its_name: impl Fn(NodeId) -> bool,
    ) -> Choices {
        let mut seen = FxHashSet::default();
        let mut kept: Vec<Choice> = Vec::new();
        // For each kind, the place of its first list in `kept`, and all of its lists.
        let mut lists: IndexMap<Kind, (usize, Vec<CaseId>)> = IndexMap::new();
        for choice in choices {
            self.spend(1);
            if !seen.insert(choice.case) {
                continue;
            }
            if let Case::Listed(kind, _) = *self.case(choice.case)
                && !choice.origin.is_some_and(&keeps_its_name)
            {
                let (_, cases) = lists.entry(kind).or_insert((kept.len(), Vec::new()));
                cases.push(choice.case);
                if cases.len() > 1 {
                    continue;
                }
            }
            kept.push(choice);
        }
        for (kind, (place, cases)) in lists {
            if cases.len() > 1 {
                kept[place] = self.join_lists(kind, &cases);
            }
        }
        kept.into()
    }

    fn join_lists(&mut self, kind: Kind, lists: &[CaseId]) -> Choice {
        let mut values = Set::default();
        for &list in lists {
            self.spend_on(list);
            if let Case::Listed(_, more) = &*self.case(list) {
                values.extend(more.iter().copied());
            }
        }
        self.add_case(Case::Listed(kind, values.into_iter().collect()))
    }

    /// `None` if it has too many cases, or takes too many steps.
    pub fn intersection(&mut self, ones: &[Choice], others: &[Choice]) -> Option<Vec<Choice>> {
        let most = MAX_MULTIPLIED_CASES.max(ones.len() + others.len());
        let mut shared: IndexMap<CaseId, Choice, FxBuildHasher> = IndexMap::default();
        for &one in ones {
            self.spend(1 + others.len() / KINDS.len());
            for &other in others {
                if let Some(choice) = self.overlap(one, other) {
                    shared.entry(choice.case).or_insert(choice);
                }
                if shared.len() > most || self.is_exhausted() {
                    return None;
                }
            }
        }
        Some(shared.into_values().collect())
    }

    /// What both choices allow, if anything.
    pub fn overlap(&mut self, one: Choice, other: Choice) -> Option<Choice> {
        let kind = self.kind(one);
        if kind != self.kind(other) {
            return None;
        }
        let case = if one.case == kind.whole() {
            other.case
        } else if other.case == kind.whole() || other.case == one.case {
            one.case
        } else {
            self.spend_on(one.case);
            self.spend_on(other.case);
            let case = self.overlap_of_cases(&self.case(one.case), &self.case(other.case))?;
            self.add_case(case).case
        };
        let origin = [one, other].into_iter().filter(|it| it.case == case).find_map(|it| it.origin);
        Some(Choice { case, origin })
    }

    fn overlap_of_cases(&mut self, one: &Case<'d>, other: &Case<'d>) -> Option<Case<'d>> {
        match (one, other) {
            (Case::Listed(kind, values), rule) | (rule, Case::Listed(kind, values)) => {
                let values = self.admitted(values, rule);
                if values.is_empty() { None } else { Some(Case::Listed(*kind, values)) }
            }
            (Case::Number(one), Case::Number(other)) => one.and(*other).map(Case::Number),
            (Case::String(one), Case::String(other)) => one.and(other).map(Case::String),
            (Case::Array(one), Case::Array(other)) => Some(Case::Array(self.all([*one, *other]))),
            (Case::Object(one), Case::Object(other)) => self.merge(one, other).map(Case::Object),
            _ => None,
        }
    }

    fn admitted(&mut self, values: &[Literal<'d>], rule: &Case<'d>) -> Vec<Literal<'d>> {
        let listed: FxHashSet<&Literal> = match rule {
            Case::Listed(_, others) => others.iter().collect(),
            _ => FxHashSet::default(),
        };
        let mut admitted = values.to_vec();
        admitted.retain(|value| match (rule, value) {
            (Case::Listed(..), _) => listed.contains(value),
            (Case::Number(numbers), Literal::Number(number)) => numbers.admits(number.0),
            (Case::String(strings), Literal::Text(text)) => {
                let mut patterns = strings.patterns.iter();
                strings.admits_length(text.chars().count())
                    && (self.is_exhausted()
                        || patterns.all(|&(pattern, _)| self.matches(pattern, text) != Some(false)))
            }
            _ => true,
        });
        admitted
    }

    fn merge(&mut self, one: &Object<'d>, other: &Object<'d>) -> Option<Object<'d>> {
        let mut unmatched: FxHashMap<&str, &Property> =
            other.properties.iter().map(|property| (property.name, property)).collect();
        let mut properties = Vec::new();
        for own in &one.properties {
            let unlisted = Property::optional(own.name, other.additional);
            let theirs = unmatched.remove(own.name).unwrap_or(&unlisted);
            let requires = Set::from_iter(own.requires.iter().chain(&theirs.requires).copied());
            properties.push(Property {
                name: own.name,
                demand: self.all([own.demand, theirs.demand]),
                is_required: own.is_required || theirs.is_required,
                requires: requires.into_iter().collect(),
            });
        }
        for theirs in other.properties.iter().filter(|it| unmatched.contains_key(it.name)) {
            let demand = self.all([one.additional, theirs.demand]);
            properties.push(Property { demand, ..theirs.clone() });
        }
        let groups = Set::from_iter(one.exclusive_groups.iter().chain(&other.exclusive_groups));
        let both = Object {
            properties,
            additional: self.all([one.additional, other.additional]),
            exclusive_groups: groups.into_iter().cloned().collect(),
        };
        let is_impossible = both.required().any(|property| property.demand == NOTHING);
        if is_impossible { None } else { Some(both) }
    }
}
