//! What the schema rules know, and the wording that they share.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Place};
use crate::engine::Capped;
use crate::languages::motly::model::{Key, Model, NodeId, Site, Slot, Variable, show_path};
use crate::languages::motly::rules::references::once_per_place;
use crate::languages::motly::schema::{Flaw, Miss, Schema, Violation};
use crate::languages::motly::syntax::ValueKind;
use crate::text::{Span, Speller, code};

const MAX_LISTED: usize = 12;

pub struct Context<'a> {
    pub model: &'a Model<'a>,
    pub miss: Option<Miss<'a>>,
    /// Those of the model, if it is itself a schema.
    pub flaws: Vec<Flaw<'a>>,
    pub schema: Option<&'a Schema>,
    pub violations: Vec<Violation<'a>>,
    /// Those of the loader's reading.
    pub loader_violations: Vec<Violation<'a>>,
    pub speller: Speller,
    pub clones: OnceCell<FxHashMap<NodeId, Site<'a>>>,
}

/// A violation's finding, and what the schema's part in it is.
pub type Worded = Option<(Diagnostic, &'static str)>;

pub fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = if items.len() > MAX_LISTED { ", …" } else { "" };
    items.take(MAX_LISTED).map(|item| code(&item)).collect::<Vec<String>>().join(", ") + more
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let (miss, flaws, schema, violations, loader_violations, speller, clones) =
            Default::default();
        Self { model, miss, flaws, schema, violations, loader_violations, speller, clones }
    }

    /// The findings that `word` makes of each flaw. Clones repeat a definition, and its flaws.
    pub fn each_flaw(&self, word: impl Fn(&Flaw) -> Option<Diagnostic>) -> Vec<Diagnostic> {
        once_per_place(self.flaws.iter().filter_map(word))
    }

    pub fn at_flaw(&self, flaw: &Flaw, message: &str) -> Diagnostic {
        Diagnostic::new(flaw.span, format!("in {}, {message}", self.model.path(flaw.node)))
    }

    pub fn each_violation(&self, word: fn(&Context, &Violation) -> Worded) -> Vec<Diagnostic> {
        self.cite(self.violations.iter().filter_map(|it| Some((it, word(self, it)?))))
    }

    /// Adds the place in the schema to each finding. A statement that many clones repeat gets one.
    pub fn cite<'v>(
        &self,
        worded: impl Iterator<Item = (&'v Violation<'v>, (Diagnostic, &'static str))>,
    ) -> Vec<Diagnostic> {
        let mut seen = FxHashSet::default();
        let findings = worded.filter_map(|(violation, (finding, role))| {
            let finding = match violation.rule_span {
                Some(span) => finding.with_related(self.in_schema(span), role),
                None => finding,
            };
            let cited = finding.related.last().map(|related| related.place.span);
            let (node, file) =
                (&self.model.tree[violation.node], finding.place.file.as_ref().map(Arc::as_ptr));
            seen.insert((node.origin_file, node.origin, file, finding.span(), cited))
                .then_some(finding)
        });
        findings.capped()
    }

    pub fn in_schema(&self, span: Span) -> Place {
        Place { span, file: self.schema.map(|schema| Arc::clone(&schema.source)) }
    }

    /// The path that a property of `holder` would have, as a code span.
    pub fn path_below(&self, holder: NodeId, name: &str) -> String {
        code(&show_path(&[&self.model.tree.path(holder)[..], &[Key::Name(name)]].concat()))
    }

    /// The finding for a value that does not meet a `demand`.
    pub fn must(&self, node: NodeId, demand: &str) -> Diagnostic {
        self.at_value(
            node,
            format!("{} must {demand}, but {}", self.model.path(node), self.actual(node)),
        )
    }

    pub fn at_name(&self, node: NodeId, message: String) -> Diagnostic {
        let place = match node {
            NodeId::ROOT => self.model.start_of_top_layer(),
            _ => self.model.origin(node),
        };
        self.by_way_of_clone(Diagnostic::new(place, message), node, self.model.tree[node].is_copy)
    }

    pub fn at_value(&self, node: NodeId, message: String) -> Diagnostic {
        let Some(own) = self.model.tree[node].value else {
            return self.at_name(node, message);
        };
        let place_of = |slot: &Slot| self.model.place(slot.site().file, slot.value().span);
        let finding =
            self.by_way_of_clone(Diagnostic::new(place_of(&own), message), node, own.is_copy);
        match self.model.value(node).filter(|_| own.reference().is_some()) {
            Some(target) => finding.with_related(place_of(target), "the link leads to this value"),
            None => finding,
        }
    }

    fn by_way_of_clone(&self, finding: Diagnostic, node: NodeId, is_copy: bool) -> Diagnostic {
        let clones = self.clones.get_or_init(|| {
            self.model.facts.clones.iter().map(|clone| (clone.node, clone.site)).collect()
        });
        let clone = self
            .model
            .tree
            .lineage(node)
            .find_map(|ancestor| Some((ancestor, clones.get(&ancestor)?)));
        match clone.filter(|(_, site)| {
            let file = |place: &Place| place.file.as_ref().map(Arc::as_ptr);
            let is_same_file = file(&self.model.name_place(**site)) == file(&finding.place);
            is_copy
                && !(is_same_file && site.statement.head_span().contains(finding.span().start()))
        }) {
            Some((into, site)) => finding.with_related(
                self.model.value_place(*site),
                format!("cloned into {} here", self.model.path(into)),
            ),
            None => finding,
        }
    }

    /// Text that a clone or link shares may be right where it stands.
    pub fn own_value_span(&self, node: NodeId) -> Option<Span> {
        self.model.tree[node]
            .value
            .filter(|slot| !slot.is_copy && slot.reference().is_none())
            .map(|slot| slot.value().span)
    }

    pub fn actual(&self, node: NodeId) -> String {
        match self.model.value(node).map(|slot| slot.value()) {
            None => "has no value".to_owned(),
            Some(value) => match value.kind {
                ValueKind::Array(_) => "is an array".to_owned(),
                // A variable's text may be a secret, so it is never shown.
                ValueKind::Env(_) => match self.model.variable(value) {
                    Some(Variable::Set(_)) => format!("is the string in {}", code(value.raw)),
                    Some(Variable::Unset) => format!("is {}, which is not set", code(value.raw)),
                    _ => "is an environment value".to_owned(),
                },
                ValueKind::Number | ValueKind::Boolean(_) | ValueKind::Date => {
                    format!("is {}", code(value.raw))
                }
                _ => format!("is the string {}", code(&value.string().unwrap_or_default())),
            },
        }
    }
}
