//! Compiles `VALUE = type { refinements }`.

use std::sync::Arc;

use motly_patterns::Pattern;

use super::compile::Compiler;
use super::flaw::{FlawKind, LoaderFlaw};
use super::pattern_advice::on_foreign_form;

use super::{REFINEMENTS, Refinement, Scalar, VALUE_TYPES, ValueRule, ValueType};
use crate::languages::motly::model::NodeId;
use crate::languages::motly::syntax::Value;
use crate::limits::MAX_NESTING;
use crate::text::Span;

impl Compiler<'_, '_> {
    /// The rule of a `VALUE` directive, with the refinements of the types that it builds on.
    pub fn value_rule(&mut self, node: NodeId) -> Option<ValueRule> {
        if let Some(known) = self.value_rules.get(&node) {
            return known.clone();
        }
        self.refuse_others(node, &[&REFINEMENTS[..], &["DESCRIPTION"]].concat());
        let rule = self.base_rule(node).map(|mut rule| {
            let is_built_in = rule.span.is_none();
            if matches!(rule.kind, ValueType::Array(_)) && is_built_in {
                self.flaw(node, FlawKind::Loader(LoaderFlaw::RefusesArrayValue));
            }
            rule.refinements.extend(self.refinements(node, rule.kind, is_built_in));
            ValueRule { span: Some(self.span(node)), ..rule }
        });
        self.value_rules.insert(node, rule.clone());
        rule
    }

    /// The refinements in `name = Type { ... }`, if there are any.
    pub fn further_refinements(&mut self, node: NodeId) -> Option<ValueRule> {
        REFINEMENTS.iter().find_map(|name| self.directive(node, name))?;
        let kind = self.base_rule(node)?.kind;
        Some(ValueRule {
            span: Some(self.span(node)),
            kind,
            refinements: self.refinements(node, kind, false),
        })
    }

    /// The value rule of the type that the node names.
    fn base_rule(&mut self, node: NodeId) -> Option<ValueRule> {
        let id = self.named_type(node)?;
        let name = self.value_of(node)?.string()?;
        let built_in = VALUE_TYPES.iter().find(|(known, _)| *known == name).map(|&(_, kind)| kind);
        if let Some(kind) = built_in.or(self.element_type(id).map(ValueType::Array)) {
            return Some(ValueRule { span: None, kind, refinements: Vec::new() });
        }
        let Some(inner) =
            self.types.get(&*name)?.1.and_then(|definition| self.directive(definition, "VALUE"))
        else {
            self.flaw(node, FlawKind::TypeWithoutValue(name.into_owned()));
            return None;
        };
        if self.value_depth == MAX_NESTING {
            self.flaw(node, FlawKind::EndlessValue);
            return None;
        }
        self.value_depth += 1;
        let rule = self.value_rule(inner);
        self.value_depth -= 1;
        rule
    }

    fn refinements(
        &mut self,
        node: NodeId,
        kind: ValueType,
        loader_applies_them: bool,
    ) -> Vec<(Refinement, Span)> {
        let mut refinements = Vec::new();
        for name in REFINEMENTS {
            let Some(directive) = self.directive(node, name) else { continue };
            let Some(refinement) = self.refinement(directive, name, kind) else { continue };
            let span = self.model.tree[directive]
                .value
                .map_or(self.span(directive), |slot| slot.site().statement.head_span());
            if !loader_applies_them {
                self.flaw_at(node, span, FlawKind::Loader(LoaderFlaw::IgnoresRefinement(name)));
            }
            let is_empty_range = match (refinements.last(), &refinement) {
                (Some((Refinement::Min(least), _)), Refinement::Max(most)) => least > most,
                (Some((Refinement::MinLength(least), _)), Refinement::MaxLength(most)) => {
                    least > most
                }
                _ => false,
            };
            if is_empty_range {
                self.flaw(directive, FlawKind::EmptyRange);
            }
            refinements.push((refinement, span));
        }
        refinements
    }

    fn refinement(
        &mut self,
        node: NodeId,
        name: &'static str,
        kind: ValueType,
    ) -> Option<Refinement> {
        let number = self.value_of(node).and_then(Value::number);
        let length = number
            .filter(|number| *number >= 0.0 && number.fract() == 0.0)
            .map(|number| number as usize);
        let refinement = match (name, kind) {
            ("ENUM", _) if !matches!(kind, ValueType::Array(_)) => {
                return Some(self.enumeration(node, kind));
            }
            ("MATCHES", ValueType::String) => return self.pattern(node),
            ("MIN_LENGTH", ValueType::String) => length.map(Refinement::MinLength),
            ("MAX_LENGTH", ValueType::String) => length.map(Refinement::MaxLength),
            ("MIN", ValueType::Number | ValueType::Integer) => number.map(Refinement::Min),
            ("MAX", ValueType::Number | ValueType::Integer) => number.map(Refinement::Max),
            _ => {
                self.flaw(node, FlawKind::Inapplicable(name, kind));
                return None;
            }
        };
        if refinement.is_none() {
            self.flaw(node, FlawKind::NotANumber(name));
        }
        refinement
    }

    fn enumeration(&mut self, node: NodeId, kind: ValueType) -> Refinement {
        let members = self.list(node).into_iter().filter_map(|member| {
            let scalar =
                self.value_of(member).filter(|&value| kind.admits(value)).and_then(Scalar::of);
            if scalar.is_none() {
                self.flaw(member, FlawKind::NotAMember(kind));
            }
            scalar
        });
        Refinement::Enum(members.collect())
    }

    fn pattern(&mut self, node: NodeId) -> Option<Refinement> {
        let text = self.string(node)?;
        match Pattern::new(&text) {
            Ok(pattern) => Some(Refinement::Matches(Arc::new(pattern))),
            Err(cause) => {
                self.flaw(node, FlawKind::InvalidPattern(cause, on_foreign_form(&text)));
                None
            }
        }
    }
}
