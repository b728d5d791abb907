//! Reads the keywords that combine schemas: `allOf`, `anyOf`, `oneOf`, `not` and `if`.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::case::{Case, Choice, Choices, DemandId, KINDS, Kind};
use super::document::Keyword;
use super::reader::{Reader, all_of_kinds};
use crate::engine::data::{NodeId, Value};

/// Comparing each branch of a `oneOf` with each other only saves a warning.
const MAX_COMPARED_CASES: usize = 512;

impl<'d> Reader<'d> {
    fn branches(&mut self, keyword: Keyword<'d>) -> Option<Vec<Choices>> {
        let schemas = self.document.list(keyword)?;
        let schemas = self.document.expect(
            keyword,
            schemas.first().and(Some(schemas)),
            "at least one schema",
        )?;
        Some(schemas.iter().map(|&schema| self.choices_of(schema)).collect())
    }

    pub fn all_of(&mut self, keyword: Keyword<'d>) -> Option<Choices> {
        let mut allowed = all_of_kinds(KINDS);
        for branch in self.branches(keyword)? {
            self.narrow(&mut allowed, &branch, keyword.span);
        }
        Some(allowed)
    }

    pub fn any_of(&mut self, keyword: Keyword<'d>) -> Option<Choices> {
        let branches = self.branches(keyword)?;
        Some(self.union(&branches, keyword.span))
    }

    pub fn one_of(&mut self, schema: NodeId, keyword: Keyword<'d>) -> Option<Choices> {
        let branches = self.branches(keyword)?;
        let mut allowed = self.union(&branches, keyword.span);
        if self.algebra.is_exhausted() {
            return Some(allowed);
        }
        match self.rival_keys(keyword) {
            Some(names) => {
                let exclusive = self.objects_with_at_most_one(&names);
                self.narrow(&mut allowed, &exclusive, keyword.span);
            }
            None => {
                let branches = self.within_type_of(schema, &branches);
                self.loosened.push((keyword, branches));
            }
        }
        Some(allowed)
    }

    /// Branches often leave `type` to the schema that holds them.
    fn within_type_of(&mut self, schema: NodeId, branches: &[Choices]) -> Vec<Choices> {
        let kinds = self.types_of(schema).kinds;
        let is_allowed = |choice: &Choice| kinds.contains(&self.algebra.kind(*choice));
        branches.iter().map(|branch| branch.iter().copied().filter(is_allowed).collect()).collect()
    }

    /// The keys of a `oneOf` whose several branches each only require one of their own.
    fn rival_keys(&self, keyword: Keyword) -> Option<Vec<&'d str>> {
        let Value::List(schemas) = keyword.value else { return None };
        let mut names = IndexSet::new();
        for &schema in schemas {
            let [name] = self.only_required(schema)?[..] else { return None };
            names.insert(name);
        }
        let are_rivals = names.len() == schemas.len() && names.len() > 1;
        are_rivals.then(|| names.into_iter().collect())
    }

    /// What `schema` refuses. `None`, with a warning at the `keyword`, if MOTLY cannot say that.
    pub fn not(&mut self, schema: NodeId, keyword: Keyword<'d>) -> Option<Choices> {
        if self.document.is_empty_schema(schema) {
            return Some(Choices::default());
        }
        if let Value::Boolean(false) = self.document.data.value(schema) {
            return None;
        }
        let refused = match self.document.sole_keyword(schema) {
            Some(inner @ Keyword { name: "type", .. }) => {
                let types = self.types(inner).filter(|types| !types.is_integer);
                types.map(|it| {
                    all_of_kinds(KINDS.into_iter().filter(|kind| !it.kinds.contains(kind)))
                })
            }
            Some(Keyword { name: "required", value, .. }) => {
                self.document.strings_in(value).and_then(|names| self.objects_without_all(&names))
            }
            Some(Keyword { name: "anyOf", value: Value::List(branches), .. }) => {
                let mut refused = all_of_kinds(KINDS);
                for &branch in branches {
                    if let Some(further) = self.not(branch, keyword) {
                        self.narrow(&mut refused, &further, keyword.span);
                    }
                }
                Some(refused)
            }
            _ => None,
        };
        if refused.is_none() {
            self.document.cannot_express(keyword);
        }
        refused
    }

    /// A union could stand for some conditions, but would repeat the whole object for each.
    pub fn condition(&mut self, schema: NodeId, keyword: Keyword<'d>) -> Option<Choices> {
        if ["then", "else"].iter().any(|name| self.document.keyword(schema, name).is_some()) {
            let message =
                "MOTLY cannot express `if`, so it is left out, with its `then` and `else`";
            self.document.lose(keyword.span, message);
        }
        None
    }

    /// Call it last: it looks into properties, which may lead back to a `oneOf` that is being read.
    pub fn warn_of_overlapping_branches(&mut self) {
        while let Some((keyword, branches)) = self.loosened.pop() {
            if self.may_overlap(&branches) {
                self.document.cannot_express_all(keyword, "data may fit more than one branch");
            }
        }
    }

    fn may_overlap(&mut self, branches: &[Choices]) -> bool {
        let mut earlier: Vec<Choice> = Vec::new();
        for branch in branches {
            if earlier.len() + branch.len() > MAX_COMPARED_CASES {
                return true;
            }
            for &choice in branch.iter() {
                self.algebra.spend(earlier.len());
                if self.algebra.is_exhausted()
                    || earlier.iter().any(|&it| !self.are_apart(it, choice))
                {
                    return true;
                }
            }
            earlier.extend(branch.iter());
        }
        false
    }

    /// Objects are told apart by a key that one of them requires.
    fn are_apart(&mut self, one: Choice, other: Choice) -> bool {
        if self.algebra.overlap(one, other).is_none() {
            return true;
        }
        let (one, other) = (self.algebra.case(one.case), self.algebra.case(other.case));
        let (Case::Object(one), Case::Object(other)) = (&*one, &*other) else { return false };
        let theirs: FxHashMap<&str, _> = other.properties.iter().map(|it| (it.name, it)).collect();
        one.properties.iter().any(|own| {
            theirs.get(own.name).is_some_and(|theirs| {
                (own.is_required || theirs.is_required)
                    && self.share_nothing(own.demand, theirs.demand)
            })
        })
    }

    fn share_nothing(&mut self, one: DemandId, other: DemandId) -> bool {
        let (ones, others) = (self.choices(one), self.choices(other));
        self.algebra.intersection(&ones, &others).is_some_and(|shared| shared.is_empty())
    }

    /// Whether the choices leave out no kind of data, as when a schema has no `type`.
    pub fn has_every_kind(&self, choices: &[Choice]) -> bool {
        let has = |kind: Kind| choices.iter().any(|&choice| self.algebra.kind(choice) == kind);
        KINDS.into_iter().all(has)
    }
}
