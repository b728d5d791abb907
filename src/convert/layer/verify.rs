//! Checks that the stack with the new layer evaluates to the source merged over the lower data.
//!
//! It applies RFC 7386 on its own, and shares no decision with the code that writes the layer.
//! What links share is compared once, so the check never expands the data.

use rustc_hash::FxHashSet;

use crate::convert::scalar::Speller;
use crate::convert::verify::Check;
use crate::engine::data::{Members, NodeId, Value};
use crate::languages::motly::model::{Json, Key, Model, NodeId as ModelId, Shape};
use crate::languages::motly::syntax::ValueKind;

/// For each place that is wrong, the lower node at it or nearest above it.
pub fn differences(speller: &Speller, lower: &Model, stack: &Model) -> Vec<ModelId> {
    let root = Comparison {
        patch: Some(speller.data.root()),
        old: Some(ModelId::ROOT),
        new: ModelId::ROOT,
    };
    let mut merge = MergeCheck {
        speller,
        lower,
        stack,
        replacements: Check::new(speller, stack),
        waiting: vec![(root, ModelId::ROOT)],
        compared: FxHashSet::default(),
    };
    let mut wrong = Vec::new();
    // No recursion, since links can nest the lower data without bound.
    while let Some((comparison, outer)) = merge.waiting.pop() {
        let nearest = comparison.old.unwrap_or(outer);
        if !merge.agrees(comparison, nearest) {
            wrong.push(nearest);
        }
    }
    wrong
}

/// The `new` node must hold the `patch` applied to the `old` one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Comparison {
    patch: Option<NodeId>,
    old: Option<ModelId>,
    new: ModelId,
}

struct MergeCheck<'c> {
    speller: &'c Speller<'c>,
    lower: &'c Model<'c>,
    stack: &'c Model<'c>,
    replacements: Check<'c>,
    waiting: Vec<(Comparison, ModelId)>,
    compared: FxHashSet<Comparison>,
}

impl MergeCheck<'_> {
    /// Compares one level, and leaves those below it waiting.
    fn agrees(&mut self, comparison: Comparison, nearest: ModelId) -> bool {
        let Self { lower, stack, .. } = *self;
        let data = self.speller.data;
        let no_members = Members::new();
        let members = match comparison.patch.map(|patch| (patch, data.value(patch))) {
            None => &no_members,
            Some((_, Value::Map(members))) => members,
            Some((patch, _)) => return self.replacements.agrees(patch, comparison.new),
        };
        let patch = comparison.patch.map(|patch| data[patch].end);
        let new = behind_link(stack, comparison.new);
        let mut old = comparison.old.map(|old| behind_link(lower, old));
        let old_properties = old.map_or_else(Vec::new, |old| lower.properties(old));
        if patch.is_some() && old_properties.is_empty() {
            // A map replaces a plain value.
            old = None;
        }
        let has_parts = !members.is_empty()
            || !old_properties.is_empty()
            || old.and_then(|old| lower.value(old)).is_some_and(|it| it.elements().len() > 0);
        if has_parts && !self.compared.insert(Comparison { patch, old, new }) {
            return true;
        }

        let mut expected = Vec::new();
        for child in old_properties {
            let name = lower.tree[child].key.name();
            if !members.contains_key(name) {
                expected.push((name, None, Some(child)));
            }
        }
        for (name, member) in members {
            if !matches!(data.value(member.node), Value::Null) {
                let child = old.and_then(|old| lower.child(old, Key::Name(name)));
                expected.push((name, Some(member.node), child));
            }
        }
        let mut has_the_keys = stack.properties(new).len() == expected.len();
        for (name, patch, old) in expected {
            match stack.child(new, Key::Name(name)) {
                Some(new) => self.waiting.push((Comparison { patch, old, new }, nearest)),
                None => has_the_keys = false,
            }
        }
        self.keeps_value(old, new, nearest) && has_the_keys
    }

    fn keeps_value(&mut self, old: Option<ModelId>, new: ModelId, nearest: ModelId) -> bool {
        let before = old.and_then(|old| Some((old, self.lower.value(old)?)));
        let ((old, before), after) = match (before, self.stack.value(new)) {
            (Some(before), Some(after)) => (before, after),
            (before, after) => return before.is_none() && after.is_none(),
        };
        match (before.value().kind, after.value().kind) {
            (ValueKind::Array(old_items), ValueKind::Array(new_items)) => {
                for (old, new) in before.elements().zip(after.elements()) {
                    self.waiting.push((Comparison { patch: None, old: Some(old), new }, nearest));
                }
                old_items.len() == new_items.len()
            }
            (ValueKind::Array(_), _) | (_, ValueKind::Array(_)) => false,
            _ => scalar(self.lower, old) == scalar(self.stack, new),
        }
    }
}

/// The node that a link stands for, if the link adds nothing to it.
fn behind_link(model: &Model, node: ModelId) -> ModelId {
    let target = model.links.next(&model.tree, node);
    target.filter(|_| model.tree.properties(node).is_empty()).unwrap_or(node)
}

/// The tree's shape tells a date from a string.
fn scalar(model: &Model, node: ModelId) -> Option<serde_json::Value> {
    let json = Json { model, node, shape: Shape::Tree, environment: None };
    serde_json::to_value(json.value_only()?).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::convert::{Origin, json};
    use crate::languages::motly::syntax::parse;
    use crate::text::Source;

    fn is_right(base: &str, patch: &str, layer: &str) -> bool {
        let (data, source) = (json::read(patch, Origin(0)).unwrap(), Source::new("patch", patch));
        let documents = [parse(base), parse(layer)];
        let (lower, stack) = (Model::evaluate(&documents[..1]), Model::evaluate(&documents));
        differences(&Speller::of(&data, &source), &lower, &stack).is_empty()
    }

    #[test]
    fn a_wrong_layer_is_told_from_a_right_one() {
        for (base, patch, right, wrong) in [
            ("a.b = 1", r#"{"a": {"c": 2}}"#, "a.c = 2", "a: { c = 2 }"),
            ("a.b = 1", r#"{"a": 2}"#, "a := 2", "a = 2"),
            ("a = 1", r#"{"a": {"b": 2}}"#, "a := @none { b = 2 }", "a.b = 2"),
            ("a = 1", r#"{"a": null}"#, "-a", "a = @none"),
            ("a = 1", r#"{"a": null, "b": 1}"#, "-a  b = 1", "-a  c = 1"),
            ("a = 1  l = $a", r#"{"a": 2}"#, "l = 1  a = 2", "a = 2"),
            ("a = 1  l = [$a]", r#"{"a": 2}"#, "l = [1]  a = 2", "a = 2"),
            ("a = [1]", "{}", "", "a = [1, 1]"),
            ("a = @2030-01-02", "{}", "", "a = '2030-01-02'"),
            ("a = v { b = 1 }", r#"{"a": {"b": 2}}"#, "a.b = 2", "a := @none { b = 2 }"),
        ] {
            assert!(is_right(base, patch, right), "{right}");
            assert!(!is_right(base, patch, wrong), "{wrong}");
        }
    }
}
