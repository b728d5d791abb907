//! Compares two trees by meaning: spelling and the order of keys do not count.

use super::{Key, NodeId, Slot, Tree};
use crate::languages::motly::syntax::{Value, ValueKind};

/// The path of the first node that the trees disagree about.
pub fn first_difference<'a>(left: &Tree<'a>, right: &Tree<'a>) -> Option<Vec<Key<'a>>> {
    first_difference_below(left, right, vec![(NodeId::ROOT, NodeId::ROOT)])
}

/// For two values of one tree, with all that their elements hold.
pub fn are_equal<'a>(tree: &Tree<'a>, left: &Slot<'a>, right: &Slot<'a>) -> bool {
    same_value(left.value(), right.value())
        && first_difference_below(tree, tree, left.elements().zip(right.elements()).collect())
            .is_none()
}

fn first_difference_below<'a>(
    left: &Tree<'a>,
    right: &Tree<'a>,
    mut waiting: Vec<(NodeId, NodeId)>,
) -> Option<Vec<Key<'a>>> {
    while let Some((a, b)) = waiting.pop() {
        match (&left[a].value, &right[b].value) {
            (None, None) => {}
            (Some(x), Some(y)) if same_value(x.value(), y.value()) => {
                waiting.extend(Slot::elements(x).zip(y.elements()).rev())
            }
            _ => return Some(left.path(a)),
        }
        let counterpart = |tree: &Tree, node: NodeId, key: Key| {
            tree.property(node, key.name()).filter(|&child| !tree[child].is_deleted)
        };
        if let Some(extra) =
            right.live_properties(b).find(|&child| counterpart(left, a, right[child].key).is_none())
        {
            return Some(right.path(extra));
        }
        for child in left.live_properties(a).rev() {
            match counterpart(right, b, left[child].key) {
                Some(other) => waiting.push((child, other)),
                None => return Some(left.path(child)),
            }
        }
    }
    None
}

fn same_value<'a>(left: Value<'a>, right: Value<'a>) -> bool {
    match (&left.kind, &right.kind) {
        (ValueKind::Array(a), ValueKind::Array(b)) => a.len() == b.len(),
        (ValueKind::Reference(a), ValueKind::Reference(b)) => {
            a.ups == b.ups && a.segments.iter().map(Key::of).eq(b.segments.iter().map(Key::of))
        }
        (ValueKind::Env(a), ValueKind::Env(b)) => a.text() == b.text(),
        (ValueKind::Number, ValueKind::Number) => left.number() == right.number(),
        _ => {
            left.raw == right.raw || left.string().is_some_and(|text| Some(text) == right.string())
        }
    }
}
