//! Puts violations into words, at the statement that produced the value.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::pattern::TooSlow;
use super::validate::{Fault, Violation};
use super::{Form, INVALID_SCHEMA, NodeRule, Refinement, Scalar, Schema};
use crate::diagnostic::{Diagnostic, Place};
use crate::languages::motly::model::{Key, Model, NodeId, Site, show_path};
use crate::languages::motly::syntax::{ValueKind, literal};
use crate::text::{Edit, Span, code, nearest};

const MAX_LISTED: usize = 12;

pub struct Explainer<'m, 'a> {
    schema: &'m Schema,
    model: &'m Model<'a>,
    clones: FxHashMap<NodeId, Site<'a>>,
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = if items.len() > MAX_LISTED { ", …" } else { "" };
    items.take(MAX_LISTED).map(|item| code(&item)).collect::<Vec<String>>().join(", ") + more
}

impl<'m, 'a> Explainer<'m, 'a> {
    pub fn new(schema: &'m Schema, model: &'m Model<'a>) -> Self {
        Self {
            schema,
            model,
            clones: model.facts.clones.iter().map(|clone| (clone.node, clone.site)).collect(),
        }
    }

    fn in_schema(&self, span: Span) -> Place {
        Place { span, file: Some(Arc::clone(&self.schema.source)) }
    }

    pub fn explain(&self, violation: &Violation) -> Diagnostic {
        let (finding, role) = self.describe(violation);
        match violation.rule_span.filter(|_| finding.place.file.is_none()) {
            Some(span) => finding.with_related(self.in_schema(span), role),
            None => finding,
        }
    }

    /// The finding, and what the schema's part in it is.
    fn describe(&self, violation: &Violation) -> (Diagnostic, &'static str) {
        let (node, path) = (violation.node, self.model.path(violation.node));
        let sibling = |name: &str| {
            code(&show_path(
                &[&self.model.tree.path(self.model.tree[node].parent)[..], &[Key::Name(name)]]
                    .concat(),
            ))
        };
        match &violation.fault {
            Fault::WrongType(kind) => {
                let finding = self.at_value(
                    node,
                    &crate::languages::motly::rules::schema::wrong_type::RULE.info,
                    format!("{path} must be {}, but {}", kind.noun(), self.actual(node)),
                );
                (self.with_type_hint(finding, node, *kind), "the schema's type")
            }
            Fault::Link => (
                self.at_value(
                    node,
                    &crate::languages::motly::rules::schema::wrong_type::RULE.info,
                    format!("{path} is a link"),
                ),
                "the schema's type",
            ),
            Fault::Missing(name) => {
                let missing = code(&show_path(
                    &[&self.model.tree.path(node)[..], &[Key::Name(name)]].concat(),
                ));
                let finding = self.at_name(
                    node,
                    &crate::languages::motly::rules::schema::missing_required::RULE.info,
                    format!("{missing} is required, but missing"),
                );
                (
                    finding.with_help(format!("add {}", code(&literal::spell_name(name)))),
                    "required here",
                )
            }
            Fault::Unknown(rule) => (self.unknown_property(node, rule), "this does not list it"),
            Fault::Unrefined(refinement) => (self.unrefined(node, refinement), "the schema's rule"),
            Fault::SlowPattern => {
                let finding = Diagnostic::new(
                    self.in_schema(violation.rule_span.unwrap_or_default()),
                    format!("this pattern cannot be checked: {TooSlow}"),
                );
                (
                    finding
                        .of_rule(INVALID_SCHEMA)
                        .with_help("avoid repeating a group that itself repeats, as in `(a+)+`"),
                    "",
                )
            }
            Fault::Exclusive { group, other } => {
                let finding = self.at_name(
                    node,
                    &crate::languages::motly::rules::schema::exclusive_violation::RULE.info,
                    format!("{path} and {} exclude each other", self.model.path(*other)),
                );
                let help = format!("keep one member of the group {}", code(group));
                (
                    finding
                        .with_related(self.model.tree[*other].origin, "the other one")
                        .with_help(help),
                    "the group",
                )
            }
            Fault::Requires(name) => (
                self.at_name(
                    node,
                    &crate::languages::motly::rules::schema::requires_violation::RULE.info,
                    format!("{path} needs {} beside it", sibling(name)),
                ),
                "required here",
            ),
            Fault::Deprecated(advice) => {
                let finding = self.at_name(
                    node,
                    &crate::languages::motly::rules::schema::deprecated_property::RULE.info,
                    format!("{path} is deprecated"),
                );
                (Diagnostic { help: advice.map(str::to_owned), ..finding }, "deprecated here")
            }
            Fault::NoMember { .. } => (self.no_member(violation), "the types that it may have"),
        }
    }

    fn at_name(
        &self,
        node: NodeId,
        rule: &'static crate::diagnostic::RuleInfo,
        message: String,
    ) -> Diagnostic {
        let span = match node {
            NodeId::ROOT => self.model.documents[0].hashbang_line().unwrap_or_default(),
            _ => self.model.tree[node].origin,
        };
        self.by_way_of_clone(
            Diagnostic::new(span, message).of_rule(rule),
            node,
            self.model.tree[node].is_copy,
        )
    }

    fn at_value(
        &self,
        node: NodeId,
        rule: &'static crate::diagnostic::RuleInfo,
        message: String,
    ) -> Diagnostic {
        let Some(own) = self.model.tree[node].value else {
            return self.at_name(node, rule, message);
        };
        let finding = self.by_way_of_clone(
            Diagnostic::new(own.value.span, message).of_rule(rule),
            node,
            own.is_copy,
        );
        match self.model.value(node).filter(|_| own.reference().is_some()) {
            Some(target) => finding.with_related(target.value.span, "the link leads to this value"),
            None => finding,
        }
    }

    fn by_way_of_clone(&self, finding: Diagnostic, node: NodeId, is_copy: bool) -> Diagnostic {
        let clone = self
            .model
            .tree
            .lineage(node)
            .find_map(|ancestor| Some((ancestor, self.clones.get(&ancestor)?)));
        match clone.filter(|(_, site)| {
            is_copy && !site.statement.head_span().contains(finding.span().start())
        }) {
            Some((into, site)) => finding.with_related(
                site.statement.value_span(),
                format!("cloned into {} here", self.model.path(into)),
            ),
            None => finding,
        }
    }

    /// Text that a clone or link shares may be right where it stands.
    fn own_value_span(&self, node: NodeId) -> Option<Span> {
        self.model.tree[node]
            .value
            .filter(|slot| !slot.is_copy && slot.reference().is_none())
            .map(|slot| slot.value.span)
    }

    fn actual(&self, node: NodeId) -> String {
        match self.model.value(node).map(|slot| slot.value) {
            None => "has no value".to_owned(),
            Some(value) => match value.kind {
                ValueKind::Array(_) => "is an array".to_owned(),
                ValueKind::Env(_) => "is an environment value".to_owned(),
                ValueKind::Number | ValueKind::Boolean(_) | ValueKind::Date => {
                    format!("is {}", code(value.raw))
                }
                _ => format!("is the string {}", code(&value.string().unwrap_or_default())),
            },
        }
    }

    fn with_type_hint(
        &self,
        finding: Diagnostic,
        node: NodeId,
        wanted: super::ValueType,
    ) -> Diagnostic {
        use super::ValueType::{Boolean, Date, Integer, Number, String};
        let Some(value) =
            self.own_value_span(node).and(self.model.value(node)).map(|slot| slot.value)
        else {
            return finding;
        };
        let text = value.string().unwrap_or_default();
        match wanted {
            String if matches!(value.kind, ValueKind::Number) => {
                finding.correcting_to(&literal::quote(value.raw))
            }
            Number | Integer
                if literal::is_number(&text)
                    && (wanted == Number || !text.contains(['.', 'e', 'E']))
                    && !text.starts_with('0') =>
            {
                finding.correcting_to(&text)
            }
            Boolean if text == "true" || text == "false" => {
                finding.correcting_to(&format!("@{text}"))
            }
            Date if literal::date_parts(&text).is_some() => {
                finding.correcting_to(&format!("@{text}"))
            }
            _ => finding,
        }
    }

    fn unknown_property(&self, node: NodeId, rule: &NodeRule) -> Diagnostic {
        let own = &self.model.tree[node];
        let finding = self.at_name(
            node,
            &crate::languages::motly::rules::schema::unknown_property::RULE.info,
            format!("{} is not in the schema", self.model.path(node)),
        );
        let keys = || rule.properties.keys().map(String::as_str);
        let is_absent = |key: &&str| self.model.child(own.parent, Key::Name(key)).is_none();
        let Some(near) = nearest(own.key.name(), keys().filter(is_absent))
            .or_else(|| nearest(own.key.name(), keys()))
        else {
            return finding.with_help(match rule.properties.len() {
                0 => format!("{} takes no properties", self.model.path(own.parent)),
                _ => format!(
                    "the schema lists {}",
                    listed(keys().map(|key| literal::spell_name(key).into_owned()))
                ),
            });
        };
        let spelt = literal::spell_name(near);
        let finding = finding.with_help(format!("did you mean {}?", code(&spelt)));
        if own.is_copy || own.is_deleted || !is_absent(&near) {
            finding
        } else {
            finding.with_unsafe_fix("use the schema's name", [Edit::replace(own.origin, spelt)])
        }
    }

    fn unrefined(&self, node: NodeId, refinement: &Refinement) -> Diagnostic {
        let text = self.model.value(node).and_then(|slot| slot.value.string()).unwrap_or_default();
        let must = |rule: &'static crate::diagnostic::RuleInfo, demand: String| {
            self.at_value(
                node,
                rule,
                format!("{} must {demand}, but {}", self.model.path(node), self.actual(node)),
            )
        };
        match refinement {
            Refinement::Min(least) => must(
                &crate::languages::motly::rules::schema::out_of_range::RULE.info,
                format!("be at least {least}"),
            ),
            Refinement::Max(most) => must(
                &crate::languages::motly::rules::schema::out_of_range::RULE.info,
                format!("be at most {most}"),
            ),
            Refinement::MinLength(least) => must(
                &crate::languages::motly::rules::schema::length_violation::RULE.info,
                format!("have at least {}", crate::text::plural(*least, "character")),
            ),
            Refinement::MaxLength(most) => must(
                &crate::languages::motly::rules::schema::length_violation::RULE.info,
                format!("have at most {}", crate::text::plural(*most, "character")),
            ),
            Refinement::Matches(pattern) => must(
                &crate::languages::motly::rules::schema::pattern_mismatch::RULE.info,
                format!("match {}", code(&pattern.text)),
            ),
            Refinement::Enum(members) => {
                let finding = must(
                    &crate::languages::motly::rules::schema::invalid_enum_value::RULE.info,
                    format!("be one of {}", listed(members.iter().map(Scalar::spelt))),
                );
                let words = members.iter().filter_map(|member| match member {
                    Scalar::String(word) => Some(word.as_str()),
                    _ => None,
                });
                let Some(near) =
                    nearest(&text, words).map(|near| Scalar::String(near.to_owned()).spelt())
                else {
                    return finding;
                };
                let finding = if self.own_value_span(node).is_some() {
                    finding.correcting_to(&near)
                } else {
                    finding
                };
                finding.with_help(format!("did you mean {}?", code(&near)))
            }
        }
    }

    /// Explains the closest member, and within it the closest member of any nested union.
    fn no_member(&self, violation: &Violation) -> Diagnostic {
        let Fault::NoMember { union, closest, trial } = &violation.fault else {
            return self.explain(violation);
        };
        let members = match &self.schema.constraints[*union].form {
            Form::Union(members) => {
                listed(members.iter().map(|&member| self.schema.type_name(member)))
            }
            _ => String::new(),
        };
        let (node, path) = (violation.node, self.model.path(violation.node));
        if trial.distance.0 {
            return self.at_value(
                node,
                &crate::languages::motly::rules::schema::wrong_type::RULE.info,
                format!("{path} must be one of the types {members}, but {}", self.actual(node)),
            );
        }
        let mut causes = &trial.violations;
        while let Some(Violation { fault: Fault::NoMember { trial, .. }, .. }) =
            causes.first().filter(
                |cause| !matches!(&cause.fault, Fault::NoMember { trial, .. } if trial.distance.0),
            )
        {
            causes = &trial.violations;
        }
        let mut causes: Vec<Diagnostic> = causes
            .iter()
            .map(|cause| match cause.fault {
                Fault::NoMember { .. } => self.at_value(
                    cause.node,
                    &crate::languages::motly::rules::schema::wrong_type::RULE.info,
                    format!(
                        "{} has none of its types: it {}",
                        self.model.path(cause.node),
                        self.actual(cause.node)
                    ),
                ),
                _ => self.describe(cause).0,
            })
            .collect();
        // A misspelt key also shows as a missing one, and is the better lead.
        causes.sort_by_key(|cause| cause.fix.is_none());
        let Some((first, others)) = causes.split_first() else {
            return self.at_value(
                node,
                &crate::languages::motly::rules::schema::wrong_type::RULE.info,
                format!("{path} is none of {members}"),
            );
        };
        let message = format!(
            "{path} is none of {members}; closest is {}, where {}",
            code(&self.schema.type_name(*closest)),
            first.message
        );
        let finding = Diagnostic {
            message,
            ..first.clone().of_rule(&crate::languages::motly::rules::schema::wrong_type::RULE.info)
        };
        others.iter().fold(finding, |finding, other| {
            finding.with_related(other.place.clone(), &other.message)
        })
    }
}
