//! Ties each comment to the key or element that it stands by, so that it moves with it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::data::{Comment, Data, Value};
use crate::text::Source;

#[derive(Default)]
pub struct Attached<'d> {
    pub above: Vec<&'d Comment>,
    pub beside: Option<&'d Comment>,
}

pub struct Comments<'d> {
    /// By the offset of a key or element.
    by_anchor: FxHashMap<usize, Attached<'d>>,
    pub at_end: Vec<&'d Comment>,
}

impl<'d> Comments<'d> {
    pub fn attach(data: &'d Data, source: &Source) -> Self {
        let mut comments = Self { by_anchor: FxHashMap::default(), at_end: Vec::new() };
        if data.comments.is_empty() {
            return comments;
        }
        let anchors = anchors(data);
        let first_from = |offset: usize| {
            anchors.get(anchors.partition_point(|&anchor| anchor < offset)).copied()
        };
        for comment in &data.comments {
            let start = comment.span.start();
            let line = source.line(source.line_of(start));
            let on_its_line = first_from(line.start())
                .filter(|&anchor| anchor < start && comment.span.end() <= line.end());
            let Some(anchor) = on_its_line.or_else(|| first_from(start)) else {
                comments.at_end.push(comment);
                continue;
            };
            let attached = comments.by_anchor.entry(anchor).or_default();
            if on_its_line.is_some() {
                attached.above.extend(attached.beside.replace(comment));
            } else {
                attached.above.push(comment);
            }
        }
        comments
    }

    /// Gives each comment once, even if its place is written twice.
    pub fn take(&mut self, anchor: usize) -> Attached<'d> {
        self.by_anchor.remove(&anchor).unwrap_or_default()
    }
}

/// The offsets of the keys and elements that will be written, in order.
fn anchors(data: &Data) -> Vec<usize> {
    let mut anchors = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![data.root()];
    while let Some(node) = pending.pop() {
        match data.value(node) {
            Value::List(items) if seen.insert(data[node].end) => {
                anchors.extend(items.iter().map(|&item| data[item].span.start()));
                pending.extend(items);
            }
            Value::Map(members) if seen.insert(data[node].end) => {
                anchors.extend(members.values().map(|member| member.key.start()));
                pending.extend(members.values().map(|member| member.node));
            }
            _ => {}
        }
    }
    anchors.sort_unstable();
    anchors
}
