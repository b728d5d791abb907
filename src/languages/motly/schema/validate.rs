//! Checks a model against a schema. The rules put the violations into words.
//!
//! Most functions are `inline(never)`, so that the frames of the deepest check fit the small stack of
//! a JavaScript engine.

use std::rc::Rc;

use motly_patterns::{Pattern, SlowPatterns};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    ConstraintId, DeletedProperty, Form, NodeRule, Property, Refinement, Scalar, Schema, ValueRule,
    ValueType,
};
use crate::languages::motly::model::{Key, Model, NodeId, Slot, Variable};
use crate::languages::motly::syntax::ValueKind;
use crate::limits::{Limit, MAX_SCHEMA_DEPTH, MAX_SCHEMA_STEPS};
use crate::text::Span;

/// How many of a union member's faults are kept to explain it.
const KEPT_FAULTS: usize = 3;

/// Whose reading of the file is checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Ours,
    /// Links and aliases are not followed, `@env` is no string, deleted keys are there, and lengths
    /// are in UTF-16.
    Loaders,
    /// As Malloy's tools read a tag: any scalar as text, and text as a number. A node that has
    /// properties or a default needs no value.
    Text,
}

#[derive(Clone)]
pub struct Violation<'s> {
    pub node: NodeId,
    pub fault: Fault<'s>,
    /// The place in the schema that asks for something else.
    pub rule_span: Option<Span>,
}

#[derive(Clone)]
pub enum Fault<'s> {
    WrongType(ValueType),
    Link,
    /// A property of a node whose type is an alias.
    UnderAlias,
    /// The loader holds this property against the empty definition that its deletion leaves.
    DeletedDefinition(&'s str),
    Missing(&'s str),
    Unknown(&'s NodeRule),
    Unrefined(&'s Refinement),
    /// The pattern gave no answer within its limit.
    SlowPattern(&'s Pattern),
    Exclusive {
        group: &'s str,
        other: NodeId,
    },
    Requires(&'s str),
    Deprecated(Option<&'s str>),
    NoMember {
        union: ConstraintId,
        closest: ConstraintId,
        trial: Rc<Trial<'s>>,
    },
}

/// How a node fared against one member of a union.
#[derive(Default)]
pub struct Trial<'s> {
    /// Lower is closer: a wrong type on the node itself, then wrong enum values, which usually
    /// tell members apart, then all faults.
    pub distance: (bool, usize, usize),
    /// Its first few faults; if it passed, its warnings.
    pub violations: Vec<Violation<'s>>,
}

impl Violation<'_> {
    pub fn fails(&self) -> bool {
        !matches!(self.fault, Fault::Deprecated(_) | Fault::SlowPattern(_))
    }
}

pub fn validate<'s>(
    schema: &'s Schema,
    model: &Model,
    reading: Reading,
) -> Result<Vec<Violation<'s>>, (Limit, NodeId)> {
    validate_node(schema, schema.root, model, NodeId::ROOT, reading)
}

pub fn validate_node<'s>(
    schema: &'s Schema,
    constraint: ConstraintId,
    model: &Model,
    node: NodeId,
    reading: Reading,
) -> Result<Vec<Violation<'s>>, (Limit, NodeId)> {
    let mut validator = Validator {
        schema,
        model,
        reading,
        found: Vec::new(),
        followed: FxHashSet::default(),
        trials: FxHashMap::default(),
        slow_patterns: SlowPatterns::default(),
        depth: 0,
        steps: 0,
    };
    validator.check(node, constraint, None)?;
    Ok(validator.found)
}

type Checked = Result<(), (Limit, NodeId)>;

/// The state from before a trial.
struct SetAside {
    violation_count: usize,
    followed: FxHashSet<(NodeId, ConstraintId)>,
}

struct Validator<'s, 'm, 'a> {
    schema: &'s Schema,
    model: &'m Model<'a>,
    reading: Reading,
    found: Vec<Violation<'s>>,
    /// The links checked against each constraint, in this trial. Links can repeat data without end.
    followed: FxHashSet<(NodeId, ConstraintId)>,
    /// Remembering them keeps nested unions from taking exponential time.
    trials: FxHashMap<(NodeId, ConstraintId), Rc<Trial<'s>>>,
    slow_patterns: SlowPatterns<'s>,
    depth: usize,
    steps: usize,
}

impl<'s, 'm, 'a> Validator<'s, 'm, 'a> {
    #[inline(never)]
    fn report(&mut self, node: NodeId, fault: Fault<'s>, rule_span: Option<Span>) {
        self.found.push(Violation { node, fault, rule_span });
    }

    fn spend(&mut self, steps: usize, node: NodeId) -> Checked {
        self.steps += steps;
        if self.steps > MAX_SCHEMA_STEPS { Err((Limit::SchemaSteps, node)) } else { Ok(()) }
    }

    /// `named_at` is where the schema asks for this constraint, for one that has no place of its own.
    fn check(&mut self, node: NodeId, id: ConstraintId, named_at: Option<Span>) -> Checked {
        let constraint = &self.schema.constraints[id];
        let span = constraint.span.or(named_at);
        if !self.enter(node, id, span)? {
            return Ok(());
        }
        match &constraint.form {
            Form::Anything => {}
            Form::Reference(..)
                if self.reading == Reading::Loaders && constraint.name.is_some() =>
            {
                self.under_alias(node, span)?
            }
            Form::Reference(target, refined) => {
                self.check(node, *target, span)?;
                refined.iter().try_for_each(|rule| self.refinements(node, rule))?;
            }
            Form::Array(element) => self.value(node, ValueType::Array(*element), span)?,
            Form::Union(members) => self.union(node, id, members, span)?,
            Form::Node(rule) => {
                let has_default = constraint.default.is_some();
                if let Some(value) =
                    rule.value.as_ref().filter(|_| !self.is_excused(node, has_default))
                {
                    self.value(node, value.kind, value.span.or(span))?;
                    self.refinements(node, value)?;
                }
                self.properties(node, rule, span)?;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    /// Goes one level deeper, unless the node needs no closer look.
    #[inline(never)]
    fn enter(
        &mut self,
        node: NodeId,
        id: ConstraintId,
        span: Option<Span>,
    ) -> Result<bool, (Limit, NodeId)> {
        self.spend(1, node)?;
        if self.model.is_broken(node) {
            return Ok(false);
        }
        if self.model.tree[node].link().is_some() {
            // The loader does not look at what `ADDITIONAL = accept` lets in.
            if self.reading == Reading::Loaders && span.is_some() {
                self.report(node, Fault::Link, span);
                return Ok(false);
            }
            if !self.followed.insert((node, id)) {
                return Ok(false);
            }
        }
        if self.depth == MAX_SCHEMA_DEPTH {
            return Err((Limit::SchemaDepth, node));
        }
        self.depth += 1;
        if let Some((span, message)) = &self.schema.constraints[id].deprecation {
            self.report(node, Fault::Deprecated(message.as_deref()), Some(*span));
        }
        Ok(true)
    }

    /// To the loader an alias is a constraint that lists no properties.
    #[inline(never)]
    fn under_alias(&mut self, node: NodeId, span: Option<Span>) -> Checked {
        for &child in self.model.tree.properties(node) {
            self.spend(1, node)?;
            self.report(child, Fault::UnderAlias, span);
        }
        Ok(())
    }

    /// Whether the node may go without the value that its constraint describes.
    #[inline(never)]
    fn is_excused(&self, node: NodeId, has_default: bool) -> bool {
        self.reading == Reading::Text
            && self.model.value(node).is_none()
            && (has_default || self.model.tree.has_live_properties(node))
    }

    fn value(&mut self, node: NodeId, kind: ValueType, span: Option<Span>) -> Checked {
        match (self.admitted_value(node, kind, span), kind) {
            (Some(slot), ValueType::Array(element)) => {
                slot.elements().try_for_each(|child| self.check(child, element, span))
            }
            _ => Ok(()),
        }
    }

    /// Reports a value that is missing, or of another type.
    #[inline(never)]
    fn admitted_value(
        &mut self,
        node: NodeId,
        kind: ValueType,
        span: Option<Span>,
    ) -> Option<&'m Slot<'a>> {
        let is_variable = |slot: &Slot| {
            self.model.variable(slot.value()).is_some_and(|it| it != Variable::Unset)
                && kind == ValueType::String
                && self.reading == Reading::Ours
        };
        let is_admitted = |slot: &&Slot| match self.reading {
            Reading::Text if matches!(slot.value().kind, ValueKind::Env(_)) => true,
            Reading::Text => kind.admits(slot.value()) || kind.coerce(slot.value()).is_some(),
            _ => kind.admits(slot.value()) || is_variable(slot),
        };
        let slot = self.model.value(node).filter(is_admitted);
        if slot.is_none() {
            self.report(node, Fault::WrongType(kind), span);
        }
        slot
    }

    #[inline(never)]
    fn refinements(&mut self, node: NodeId, rule: &'s ValueRule) -> Checked {
        let slot = self.model.value(node).filter(|_| !rule.refinements.is_empty());
        let scalar =
            slot.and_then(|slot| match (self.reading, self.model.variable(slot.value())) {
                (Reading::Ours, Some(Variable::Set(text))) if rule.kind == ValueType::String => {
                    Some(Scalar::String(text.to_owned()))
                }
                (Reading::Text, _) => rule.kind.coerce(slot.value()),
                _ => Scalar::of(slot.value()).filter(|_| rule.kind.admits(slot.value())),
            });
        let Some(scalar) = scalar else { return Ok(()) };
        let is_ours = self.reading != Reading::Loaders;
        let length =
            |text: &str| if is_ours { text.chars().count() } else { text.encode_utf16().count() };
        for (refinement, span) in &rule.refinements {
            let passes = match (refinement, &scalar) {
                (Refinement::Enum(members), _) => {
                    self.spend(members.len() / 16, node)?;
                    members.iter().any(|member| member.is_same(&scalar))
                }
                (Refinement::Matches(pattern), Scalar::String(text)) => {
                    pattern.is_match(text, &mut self.slow_patterns).unwrap_or_else(|_| {
                        self.report(node, Fault::SlowPattern(pattern), Some(*span));
                        true
                    })
                }
                (Refinement::MinLength(least), Scalar::String(text)) => length(text) >= *least,
                (Refinement::MaxLength(most), Scalar::String(text)) => length(text) <= *most,
                (Refinement::Min(least), Scalar::Number(number)) => number >= least,
                (Refinement::Max(most), Scalar::Number(number)) => number <= most,
                _ => true,
            };
            if !passes {
                self.report(node, Fault::Unrefined(refinement), Some(*span));
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn child(&self, node: NodeId, name: &str) -> Option<NodeId> {
        match self.reading {
            Reading::Ours | Reading::Text => self.model.child(node, Key::Name(name)),
            Reading::Loaders => self.model.tree.property(node, name),
        }
    }

    #[inline(never)]
    fn properties(&mut self, node: NodeId, rule: &'s NodeRule, span: Option<Span>) -> Checked {
        let children = self.children(node, rule)?;
        let mut groups: FxHashMap<&str, NodeId> = FxHashMap::default();
        for child in children {
            let Some(property) = rule.properties.get(self.model.tree[child].key.name()) else {
                match rule.additional {
                    Some(additional) => self.check(child, additional, None)?,
                    None => self.report(child, Fault::Unknown(rule), span),
                }
                continue;
            };
            self.check(child, property.constraint, Some(property.span))?;
            self.relations(node, child, property, &mut groups);
        }
        Ok(())
    }

    /// The properties to check. Reports those that are missing.
    #[inline(never)]
    fn children(
        &mut self,
        node: NodeId,
        rule: &'s NodeRule,
    ) -> Result<Vec<NodeId>, (Limit, NodeId)> {
        let children = match self.reading {
            Reading::Ours | Reading::Text => self.model.properties(node),
            Reading::Loaders => self.model.tree.properties(node).to_vec(),
        };
        self.spend(children.len() + rule.properties.len() / 4, node)?;
        for (name, property) in rule.properties.iter().filter(|(_, property)| property.is_required)
        {
            if self.child(node, name).is_none() {
                self.report(node, Fault::Missing(name), Some(property.span));
            }
        }
        if self.reading == Reading::Loaders {
            self.deleted_definitions(node, rule)?;
        }
        Ok(children)
    }

    /// Holds a property against its siblings. `groups` has the first member of each exclusive group.
    #[inline(never)]
    fn relations(
        &mut self,
        node: NodeId,
        child: NodeId,
        property: &'s Property,
        groups: &mut FxHashMap<&'s str, NodeId>,
    ) {
        for (group, span) in &property.exclusive_groups {
            let other = *groups.entry(group).or_insert(child);
            if other != child {
                self.report(child, Fault::Exclusive { group, other }, Some(*span));
            }
        }
        for (sibling, span) in &property.requires {
            if self.child(node, sibling).is_none() {
                self.report(child, Fault::Requires(sibling), Some(*span));
            }
        }
    }

    #[inline(never)]
    fn deleted_definitions(&mut self, node: NodeId, rule: &'s NodeRule) -> Checked {
        self.spend(rule.deleted.len(), node)?;
        let tree = &self.model.tree;
        for DeletedProperty { name, is_required, span } in &rule.deleted {
            let child = tree.property(node, name);
            let is_refused = child.map_or(*is_required, |child| {
                tree[child].link().is_some() || !tree.properties(child).is_empty()
            });
            if is_refused {
                self.report(child.unwrap_or(node), Fault::DeletedDefinition(name), Some(*span));
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn union(
        &mut self,
        node: NodeId,
        union: ConstraintId,
        members: &[ConstraintId],
        span: Option<Span>,
    ) -> Checked {
        for &member in members {
            if let Some(aside) = self.begin_trial(node, member)? {
                self.check(node, member, None)?;
                self.conclude(node, member, aside);
            }
            if self.adopt_if_passed(node, member)? {
                return Ok(());
            }
        }
        self.report_closest(node, union, members, span);
        Ok(())
    }

    #[inline(never)]
    fn adopt_if_passed(
        &mut self,
        node: NodeId,
        member: ConstraintId,
    ) -> Result<bool, (Limit, NodeId)> {
        let trial = &self.trials[&(node, member)];
        if trial.distance.2 > 0 {
            return Ok(false);
        }
        self.found.extend(trial.violations.iter().cloned());
        self.spend(trial.violations.len(), node).map(|()| true)
    }

    #[inline(never)]
    fn report_closest(
        &mut self,
        node: NodeId,
        union: ConstraintId,
        members: &[ConstraintId],
        span: Option<Span>,
    ) {
        let trials = members.iter().map(|&member| (member, &self.trials[&(node, member)]));
        if let Some((closest, trial)) = trials.min_by_key(|(_, trial)| trial.distance) {
            self.report(node, Fault::NoMember { union, closest, trial: Rc::clone(trial) }, span);
        }
    }

    /// `None` if the node has been tried against this member before.
    #[inline(never)]
    fn begin_trial(
        &mut self,
        node: NodeId,
        member: ConstraintId,
    ) -> Result<Option<SetAside>, (Limit, NodeId)> {
        if self.trials.contains_key(&(node, member)) {
            return Ok(None);
        }
        self.spend(8, node)?;
        // A link back to this node passes, unless the trial under way finds a fault.
        self.trials.insert((node, member), Rc::default());
        let followed = std::mem::take(&mut self.followed);
        Ok(Some(SetAside { violation_count: self.found.len(), followed }))
    }

    /// Makes a trial of the violations that were found since it began.
    #[inline(never)]
    fn conclude(&mut self, node: NodeId, member: ConstraintId, aside: SetAside) {
        self.followed = aside.followed;
        let mut violations = self.found.split_off(aside.violation_count);
        let count = |test: &dyn Fn(&Violation) -> bool| {
            violations.iter().filter(|violation| test(violation)).count()
        };
        let is_wrong_type = |violation: &Violation| match &violation.fault {
            Fault::NoMember { trial, .. } => trial.distance.0,
            fault => matches!(fault, Fault::WrongType(_) | Fault::Link),
        };
        let distance = (
            count(&|violation| violation.node == node && is_wrong_type(violation)) > 0,
            count(&|violation| matches!(violation.fault, Fault::Unrefined(Refinement::Enum(_)))),
            count(&|violation| violation.fails()),
        );
        if distance.2 > 0 {
            violations =
                violations.into_iter().filter(Violation::fails).take(KEPT_FAULTS).collect();
        }
        self.trials.insert((node, member), Rc::new(Trial { distance, violations }));
    }
}
