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

/// Whether two nodes hold the same keys in the same order, values that are typed alike, and no link.
/// If so they are equal, and this is far quicker to tell.
pub fn are_written_alike(left: &Tree, a: NodeId, right: &Tree, b: NodeId) -> bool {
    let are_alike = |(a, b)| are_written_alike(left, a, right, b);
    let has_like_value = match (&left[a].value, &right[b].value) {
        (None, None) => true,
        (Some(x), Some(y)) => {
            x.value().raw == y.value().raw
                && x.reference().is_none()
                && x.elements().zip(y.elements()).all(are_alike)
        }
        _ => false,
    };
    let is_like_property = |(&a, &b): (&NodeId, &NodeId)| {
        (left[a].key, left[a].is_deleted) == (right[b].key, right[b].is_deleted)
            && are_alike((a, b))
    };
    let (own, others) = (left.properties(a), right.properties(b));
    has_like_value && own.len() == others.len() && own.iter().zip(others).all(is_like_property)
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
