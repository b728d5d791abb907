//! Ties each comment to the key, element or block that it stands by, so that it moves with it.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::data::{Comment, Data, NodeId, Value};
use crate::text::{Source, skip_blanks};

#[derive(Default)]
pub struct Attached<'d> {
    pub above: Vec<&'d Comment>,
    pub beside: Option<&'d Comment>,
}

#[derive(Default)]
pub struct Comments<'d> {
    /// By the offset of a key or element.
    by_anchor: FxHashMap<usize, Attached<'d>>,
    /// By the list or map that they end.
    closing: FxHashMap<NodeId, Vec<&'d Comment>>,
    pub at_end: Vec<&'d Comment>,
}

/// A key or element that will be written.
#[derive(Clone, Copy)]
struct Anchor {
    offset: usize,
    depth: usize,
    /// The list or map that it is in.
    holder: NodeId,
}

impl<'d> Comments<'d> {
    pub fn attach(data: &'d Data, source: &Source) -> Self {
        let mut comments = Self::default();
        if data.comments.is_empty() {
            return comments;
        }
        let outline = Outline::of(data, source);
        for comment in &data.comments {
            let start = comment.span.start();
            let line = source.line(source.line_of(start));
            let on_its_line = outline
                .first_from(line.start())
                .filter(|anchor| anchor.offset < start && comment.span.end() <= line.end());
            if let Some(anchor) = on_its_line {
                let attached = comments.by_anchor.entry(anchor.offset).or_default();
                attached.above.extend(attached.beside.replace(comment));
                continue;
            }
            let block = outline.block_ended_by(start);
            let following = match outline.first_from(start) {
                Some(next) => &mut comments.by_anchor.entry(next.offset).or_default().above,
                None => &mut comments.at_end,
            };
            // A comment does not move back past an earlier one.
            match block.filter(|_| following.is_empty()) {
                Some(block) => comments.closing.entry(block).or_default().push(comment),
                None => following.push(comment),
            }
        }
        comments
    }

    /// Gives each comment once, even if its place is written twice.
    pub fn take(&mut self, anchor: usize) -> Attached<'d> {
        self.by_anchor.remove(&anchor).unwrap_or_default()
    }

    pub fn take_closing(&mut self, block: NodeId) -> Vec<&'d Comment> {
        self.closing.remove(&block).unwrap_or_default()
    }

    pub fn has_closing(&self, block: NodeId) -> bool {
        self.closing.contains_key(&block)
    }

    /// Whether a comment stands above `anchor`, or at the end of the `block` that holds it.
    pub fn surround(&self, anchor: usize, block: NodeId) -> bool {
        self.has_closing(block)
            || self.by_anchor.get(&anchor).is_some_and(|attached| !attached.above.is_empty())
    }
}

struct Outline<'d> {
    data: &'d Data,
    source: &'d Source,
    /// In order, and from the outside in where several share an offset.
    anchors: Vec<Anchor>,
    /// The anchor of each list and map but the root.
    owners: FxHashMap<NodeId, Anchor>,
    /// The offsets of the blank lines.
    blank_lines: Vec<usize>,
}

impl<'d> Outline<'d> {
    fn of(data: &'d Data, source: &'d Source) -> Self {
        let (mut anchors, mut owners) = (Vec::new(), FxHashMap::default());
        let mut seen = FxHashSet::default();
        let mut pending = VecDeque::from([(data.root(), None::<Anchor>)]);
        while let Some((node, owner)) = pending.pop_back() {
            let holder = data[node].end;
            let children: Vec<(usize, NodeId)> = match data.value(node) {
                Value::List(items) if seen.insert(holder) => {
                    items.iter().map(|&item| (data[item].span.start(), item)).collect()
                }
                Value::Map(members) if seen.insert(holder) => {
                    members.values().map(|member| (member.key.start(), member.node)).collect()
                }
                _ => continue,
            };
            owners.extend(owner.map(|owner| (holder, owner)));
            for (offset, child) in children {
                let anchor = Anchor { offset, depth: owner.map_or(0, |it| it.depth + 1), holder };
                anchors.push(anchor);
                // Links wait, so that a block is found where it is written.
                match data[child].end == child {
                    true => pending.push_back((child, Some(anchor))),
                    false => pending.push_front((child, Some(anchor))),
                }
            }
        }
        anchors.sort_unstable_by_key(|anchor| (anchor.offset, anchor.depth));
        let lines = (0..source.line_count()).map(|line| source.line(line));
        let blank_lines =
            lines.filter(|line| line.of(&source.text).trim().is_empty()).map(|line| line.start());
        Self { data, source, anchors, owners, blank_lines: blank_lines.collect() }
    }

    fn count_before(&self, offset: usize) -> usize {
        self.anchors.partition_point(|anchor| anchor.offset < offset)
    }

    fn first_from(&self, offset: usize) -> Option<Anchor> {
        self.anchors.get(self.count_before(offset)).copied()
    }

    /// A comment ends a block if it is indented past what follows the block, or if it touches the
    /// block and a blank line parts it from what follows.
    fn block_ended_by(&self, comment: usize) -> Option<NodeId> {
        let previous = *self.anchors[..self.count_before(comment)].last()?;
        let (next, column) = (self.first_from(comment), comment - self.line_start(comment));
        let blank =
            self.blank_lines.get(self.blank_lines.partition_point(|&it| it < previous.offset));
        let touches =
            blank.zip(next).is_some_and(|(blank, next)| (comment..next.offset).contains(blank));
        if !touches && column <= next.map_or(0, |next| self.indent(next)) {
            return None;
        }
        std::iter::successors(Some(previous), |anchor| self.owners.get(&anchor.holder).copied())
            .take_while(|anchor| anchor.depth > next.map_or(0, |next| next.depth))
            .find(|&anchor| self.indent(anchor) <= column)
            .map(|anchor| anchor.holder)
    }

    fn line_start(&self, offset: usize) -> usize {
        self.source.line(self.source.line_of(offset)).start()
    }

    /// An element's takes in its bullet.
    fn indent(&self, anchor: Anchor) -> usize {
        let start = self.line_start(anchor.offset);
        match self.data.value(anchor.holder) {
            Value::List(_) => skip_blanks(&self.source.text, start) - start,
            _ => anchor.offset - start,
        }
    }
}
