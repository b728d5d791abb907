//! Reads the keywords for objects.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use super::case::{ANYTHING, Case, Choices, DemandId, KINDS, Kind, NOTHING, Object, Property};
use super::document::Keyword;
use super::pattern::matches_everything;
use super::reader::{Reader, all_of_kinds};
use super::references::REFERENCES;
use crate::engine::data::{NodeId, Value};

/// What a schema asks of a key by its spelling.
struct KeyRules {
    /// What the patterns that match every key ask.
    always: DemandId,
    /// Each other pattern's number, if MOTLY can run it, and what it asks.
    patterns: Vec<(Option<usize>, DemandId)>,
    /// For a key that is not listed, and matches no pattern.
    additional: DemandId,
}

/// The keys that a schema and those combined with it may count as evaluated.
struct Evaluated<'d> {
    names: IndexSet<&'d str>,
    /// Whether some of them count only if the data fits a branch.
    is_conditional: bool,
}

impl<'d> Reader<'d> {
    pub fn object(&mut self, schema: NodeId) -> Object<'d> {
        self.warn_of_object_keywords(schema);
        let rules = self.key_rules(schema);
        let mut properties: IndexMap<&str, Property> = IndexMap::new();
        for (name, member) in self.document.map(schema, "properties").into_iter().flatten() {
            let own = self.demand_of(member.node);
            properties
                .insert(name, Property::optional(name, self.for_key(name, Some(own), &rules)));
        }
        let required = self.required(schema);
        let dependencies = self.dependencies(schema);
        for &name in required.iter().chain(dependencies.keys()) {
            if !properties.contains_key(name) {
                properties.insert(name, Property::optional(name, self.for_key(name, None, &rules)));
            }
        }
        for name in required {
            properties[name].is_required = true;
        }
        for (name, siblings) in dependencies {
            properties[name].requires = siblings.into_iter().collect();
        }
        let by_pattern = rules.patterns.iter().map(|&(_, demand)| demand);
        let unlisted = self.algebra.any(by_pattern.chain([rules.additional]));
        Object::of(properties.into_values().collect(), self.algebra.all([rules.always, unlisted]))
    }

    fn warn_of_object_keywords(&mut self, schema: NodeId) {
        if let Some((keyword, 1..)) = self.document.count(schema, "minProperties") {
            self.document.cannot_express(keyword);
        }
        if let Some((keyword, _)) = self.document.count(schema, "maxProperties") {
            self.document.cannot_express(keyword);
        }
        if let Some(keyword) = self.document.keyword(schema, "propertyNames")
            && !self.document.is_empty_schema(keyword.node)
        {
            self.document.cannot_express(keyword);
        }
    }

    fn key_rules(&mut self, schema: NodeId) -> KeyRules {
        let additional = self.demand_at(schema, "additionalProperties");
        let mut rules = KeyRules { always: ANYTHING, patterns: Vec::new(), additional };
        let Some(keyword) = self.document.keyword(schema, "patternProperties") else {
            return rules;
        };
        let Some(patterns) = self.document.map(schema, keyword.name) else {
            return KeyRules { additional: ANYTHING, ..rules };
        };
        for (text, member) in patterns {
            let demand = self.demand_of(member.node);
            if matches_everything(text) {
                rules.always = self.algebra.all([rules.always, demand]);
                rules.additional = ANYTHING;
            } else {
                rules.patterns.push((self.algebra.add_pattern(text).ok(), demand));
            }
        }
        if !rules.patterns.is_empty() {
            let so =
                "a key that is not listed may have any name, and the type of any other such key";
            self.document.cannot_express_all(keyword, so);
        }
        rules
    }

    /// `own` is what `properties` asks of the key, if it lists it.
    fn for_key(&mut self, name: &str, own: Option<DemandId>, rules: &KeyRules) -> DemandId {
        self.algebra.spend(rules.patterns.len());
        if self.algebra.is_exhausted() {
            return own.unwrap_or(ANYTHING);
        }
        let mut demands = vec![rules.always, own.unwrap_or(ANYTHING)];
        let mut is_additional = own.is_none();
        for &(pattern, demand) in &rules.patterns {
            let is_match = pattern.and_then(|pattern| self.algebra.matches(pattern, name));
            is_additional &= is_match == Some(false);
            if is_match == Some(true) {
                demands.push(demand);
            }
        }
        if is_additional {
            demands.push(rules.additional);
        }
        self.algebra.all(demands)
    }

    fn required(&mut self, schema: NodeId) -> Vec<&'d str> {
        let Some(keyword) = self.document.keyword(schema, "required") else { return Vec::new() };
        let names = self.document.strings_in(keyword.value);
        self.document.expect(keyword, names, "an array of strings").unwrap_or_default()
    }

    /// The keys of a schema that does nothing but require them.
    pub fn only_required(&self, schema: NodeId) -> Option<Vec<&'d str>> {
        let keyword = self.document.sole_keyword(schema).filter(|it| it.name == "required")?;
        self.document.strings_in(keyword.value)
    }

    /// For each key, the keys that must be present with it.
    fn dependencies(&mut self, schema: NodeId) -> IndexMap<&'d str, IndexSet<&'d str>> {
        let mut dependencies: IndexMap<&str, IndexSet<&str>> = IndexMap::new();
        for keyword in ["dependencies", "dependentRequired", "dependentSchemas"] {
            for (name, member) in self.document.map(schema, keyword).into_iter().flatten() {
                let listed = self.document.strings_in(self.document.data.value(member.node));
                if let Some(siblings) = listed.or_else(|| self.only_required(member.node)) {
                    dependencies.entry(name).or_default().extend(siblings);
                } else if !self.document.is_empty_schema(member.node) {
                    let message =
                        format!("MOTLY cannot express a schema in `{keyword}`, so it is left out");
                    self.document.lose(member.key, message);
                }
            }
        }
        dependencies
    }

    pub fn unevaluated_properties(
        &mut self,
        schema: NodeId,
        keyword: Keyword<'d>,
    ) -> Option<Choices> {
        let has_none_left = self.document.keyword(schema, "additionalProperties").is_some();
        if has_none_left || self.document.is_empty_schema(keyword.node) {
            return None;
        }
        let Some(Evaluated { names, is_conditional }) = self.evaluated(schema) else {
            self.document.cannot_express(keyword);
            return None;
        };
        if is_conditional {
            self.document.cannot_express_all(keyword, "the keys of every branch are allowed");
        }
        let listed = names.into_iter().map(|name| Property::optional(name, ANYTHING)).collect();
        let object = Object::of(listed, self.demand_of(keyword.node));
        let mut choices = all_of_kinds(KINDS.into_iter().filter(|&it| it != Kind::Object)).to_vec();
        choices.push(self.algebra.add_case(Case::Object(object)));
        Some(choices.into())
    }

    /// `None` if they cannot be listed.
    fn evaluated(&mut self, top: NodeId) -> Option<Evaluated<'d>> {
        let mut evaluated = Evaluated { names: IndexSet::new(), is_conditional: false };
        let (mut waiting, mut seen) = (vec![top], FxHashSet::default());
        while let Some(schema) = waiting.pop() {
            self.algebra.spend(1);
            if !seen.insert(schema) {
                continue;
            }
            for Keyword { name, node, value, .. } in self.document.written_keywords(schema) {
                self.algebra.spend(1);
                match (name, value) {
                    _ if self.algebra.is_exhausted() => return None,
                    ("properties", Value::Map(members)) => {
                        self.algebra.spend(members.len());
                        evaluated.names.extend(members.keys().map(String::as_str));
                    }
                    ("unevaluatedProperties", _) if schema == top => {}
                    ("additionalProperties" | "unevaluatedProperties", Value::Boolean(false)) => {}
                    ("additionalProperties" | "unevaluatedProperties" | "patternProperties", _) => {
                        return None;
                    }
                    ("allOf" | "anyOf" | "oneOf", Value::List(branches)) => {
                        evaluated.is_conditional |= name != "allOf";
                        waiting.extend(branches);
                    }
                    ("if" | "then" | "else", _) => {
                        evaluated.is_conditional = true;
                        waiting.push(node);
                    }
                    ("dependentSchemas" | "dependencies", Value::Map(members)) => {
                        evaluated.is_conditional = true;
                        waiting.extend(members.values().map(|member| member.node));
                    }
                    _ if REFERENCES.contains(&name) => {
                        waiting.push(self.document.references.target(node).ok()?);
                    }
                    _ => {}
                }
            }
        }
        Some(evaluated)
    }

    /// The objects that lack at least one of the keys. `None` if MOTLY cannot say that.
    pub fn objects_without_all(&mut self, names: &[&'d str]) -> Option<Choices> {
        let object = match *names {
            [name] => Object::of(vec![Property::optional(name, NOTHING)], ANYTHING),
            [one, other] if one != other => return Some(self.objects_with_at_most_one(names)),
            _ => return None,
        };
        Some([self.algebra.add_case(Case::Object(object))].into())
    }

    /// The `names` must differ.
    pub fn objects_with_at_most_one(&mut self, names: &[&'d str]) -> Choices {
        let properties = names.iter().map(|name| Property::optional(name, ANYTHING)).collect();
        let object =
            Object { exclusive_groups: vec![names.to_vec()], ..Object::of(properties, ANYTHING) };
        [self.algebra.add_case(Case::Object(object))].into()
    }
}
