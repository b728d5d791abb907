//! Writes data as a draft of MOTLY, which the formatter then lays out.

mod lines;
mod merges;
mod operators;
mod places;

use rustc_hash::FxHashSet;

use super::comments::{Attached, Comments};
use super::scalar::{self, Speller};
use crate::engine::data::{Built, Comment, Data, Member, Members, NodeId, Value};
use crate::languages::motly::output::Draft;
use crate::languages::motly::syntax::literal::spell_name;
use crate::limits::{Limit, MAX_NESTING};
use crate::text::{Source, Span};
pub use operators::{Operator, Operators};
use places::{PathId, Places, Step};

/// The key for data that is not a map.
pub const ROOT_KEY: &str = "value";

/// The most keys that a map on one line may have.
pub const MAX_INLINE_KEYS: usize = 3;

pub type Losses = Vec<(Span, &'static str)>;

/// What may stand for data that is used twice. The rest is copied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum References {
    ClonesAndLinks,
    Links,
    LinksOutsideLists,
}

pub struct Written {
    pub draft: String,
    pub losses: Losses,
    /// Whether it has a clone or a link into or out of a list, which the loader may run out of turn.
    pub depends_on_order: bool,
}

pub fn write(speller: &Speller, references: References) -> Built<Written> {
    write_after(Draft::default(), speller, references, None)
}

/// Writes a map as a layer, whose blocks merge. It goes on from the `start` of the draft.
pub fn write_layer(
    speller: &Speller,
    references: References,
    operators: &Operators,
    start: Draft,
) -> Built<Written> {
    write_after(start, speller, references, Some(operators))
}

fn write_after(
    draft: Draft,
    speller: &Speller,
    references: References,
    operators: Option<&Operators>,
) -> Built<Written> {
    let Speller { data, source, .. } = *speller;
    let mut writer = Writer {
        data,
        source,
        speller,
        references,
        operators,
        depends_on_order: false,
        comments: Comments::attach(data, source),
        draft,
        losses: Vec::new(),
        places: Places::default(),
        written: FxHashSet::default(),
        open_targets: Vec::new(),
        holders_of_links: FxHashSet::default(),
        depth: 0,
        last_line: 0,
    };
    let (root, start) = (data.root(), Span::empty(data[data.root()].span.start()));
    if let Value::Map(members) = data.value(root) {
        for (key, &member) in members.iter() {
            writer.member(key, member, writer.operator(root, key))?;
        }
    } else {
        let loss = "a MOTLY file holds keys, so this is written under the key `value`";
        writer.losses.push((start, loss));
        writer.member(ROOT_KEY, Member { key: start, node: root }, Operator::Set)?;
    }
    let at_end = std::mem::take(&mut writer.comments.at_end);
    writer.comment_lines(&at_end);
    Ok(Written {
        draft: writer.draft.text,
        losses: writer.losses,
        depends_on_order: writer.depends_on_order,
    })
}

struct Writer<'d> {
    data: &'d Data,
    source: &'d Source,
    speller: &'d Speller<'d>,
    references: References,
    /// Set for a layer.
    operators: Option<&'d Operators<'d>>,
    depends_on_order: bool,
    comments: Comments<'d>,
    draft: Draft,
    losses: Losses,
    places: Places<'d>,
    /// The targets of links whose data has been written out.
    written: FxHashSet<NodeId>,
    /// Those of them that are being written.
    open_targets: Vec<NodeId>,
    /// Those of them that have a link written inside.
    holders_of_links: FxHashSet<NodeId>,
    /// In brackets.
    depth: usize,
    /// The source line of the last key or comment.
    last_line: usize,
}

impl<'d> Writer<'d> {
    fn operator(&self, map: NodeId, key: &'d str) -> Operator {
        let planned = self.operators.and_then(|operators| operators.get(&(map, key)));
        planned.copied().unwrap_or_default()
    }

    fn member(&mut self, key: &'d str, mut member: Member, mut operator: Operator) -> Built<()> {
        let (outer, open_targets) = (self.places.current, self.open_targets.len());
        let start = member.key.start();
        let mut attached = self.comments.take(start);
        let mut name = spell_name(key).into_owned();
        let mut link = self.enter(Step::Key(key), member.node, operator);
        for _ in 1..MAX_NESTING {
            // A dotted path would merge with what is to be replaced.
            if link.is_some() || operator != Operator::Set {
                break;
            }
            let Some((key, inner)) = self.only_member(member, &attached) else { break };
            operator = self.operator(member.node, key);
            name.extend([".", &spell_name(key)]);
            attached.beside = attached.beside.or(self.comments.take(inner.key.start()).beside);
            (member, link) = (inner, self.enter(Step::Key(key), inner.node, operator));
        }
        let heredoc = match self.data.value(member.node) {
            Value::Text(text) if link.is_none() && scalar::fits_heredoc(text) => Some(text),
            _ => None,
        };
        // Nothing can follow either end of a heredoc on its line.
        attached.above.extend(attached.beside.take_if(|_| heredoc.is_some()));
        self.comment_lines(&attached.above);
        self.keep_blank_line(start);
        self.draft.count_line(self.depth);
        self.draft.text += if operator == Operator::Delete { "-" } else { "" };
        self.draft.text += &name;
        if operator == Operator::Delete {
            // A deletion is only its name.
        } else if let Some(merge) = self.plan_merge(member.node) {
            self.merge(&name, member.node, merge, &mut attached)?;
        } else if let Some(text) = heredoc {
            self.draft.text += operator.before_a_value();
            self.heredoc(text, member.key)?;
        } else if link.is_none() && self.data.is_map(member.node) {
            self.map(member.node, operator, &mut attached.beside)?;
        } else {
            self.draft.text += operator.before_a_value();
            self.value(member.node, link, &mut attached.beside)?;
        }
        self.places.current = outer;
        self.open_targets.truncate(open_targets);
        self.end_line(attached.beside);
        self.check_size(member.key)
    }

    /// A map that is no link, after its name.
    fn map(
        &mut self,
        node: NodeId,
        operator: Operator,
        beside: &mut Option<&'d Comment>,
    ) -> Built<()> {
        let is_in_a_layer = self.operators.is_some() && !self.places.involves_a_list(None);
        if operator.clears_a_value() {
            self.draft.text += " := @none ";
            let is_empty = matches!(self.data.value(node), Value::Map(it) if it.is_empty());
            if is_empty && !self.comments.has_closing(self.data[node].end) {
                return Ok(());
            }
        } else if is_in_a_layer && operator == Operator::Set {
            self.draft.text += " ";
        } else {
            self.draft.text += ": ";
        }
        self.value(node, None, beside)
    }

    /// The one member of a map, if a dotted path to it would displace no comment.
    fn only_member(&self, outer: Member, attached: &Attached) -> Option<(&'d str, Member)> {
        let map = self.data[outer.node].end;
        let Value::Map(members) = self.data.value(map) else { return None };
        let (key, &inner) = members.first().filter(|_| members.len() == 1)?;
        let line_of = |member: Member| self.source.line_of(member.key.start());
        let has_comment = self.comments.surround(inner.key.start(), map)
            || (attached.beside.is_some() && line_of(inner) != line_of(outer));
        (!has_comment && !self.data.bases.contains_key(&map)).then_some((key, inner))
    }

    fn list(&mut self, items: &[NodeId]) -> Built<()> {
        for (index, &item) in items.iter().enumerate() {
            let anchor = self.data[item].span.start();
            // In some languages a map starts where its first key does.
            let starts_with_key = matches!(&self.data[item].value, Value::Map(members)
                if members.values().any(|member| member.key.start() == anchor));
            let mut attached = match starts_with_key {
                true => Default::default(),
                false => self.comments.take(anchor),
            };
            self.comment_lines(&attached.above);
            let (outer, open_targets) = (self.places.current, self.open_targets.len());
            let link = self.enter(Step::Index(index), item, Operator::Set);
            self.draft.count_element(self.depth);
            self.value(item, link, &mut attached.beside)?;
            self.places.current = outer;
            self.open_targets.truncate(open_targets);
            self.draft.text += if index + 1 < items.len() { "," } else { "" };
            if attached.beside.is_some() {
                self.end_line(attached.beside);
            }
        }
        Ok(())
    }

    /// Takes `beside` if it belongs after the opening bracket.
    fn value(
        &mut self,
        node: NodeId,
        link: Option<String>,
        beside: &mut Option<&'d Comment>,
    ) -> Built<()> {
        let (span, value) = (self.data[node].span, self.data.value(node));
        self.check_size(span)?;
        if let Some(link) = link {
            self.draft.text += &link;
            return Ok(());
        }
        if let Some(scalar) = self.speller.spell(node) {
            self.draft.text += &scalar.spelling;
            self.losses.extend(scalar.loss.map(|loss| (span, loss)));
            return Ok(());
        }
        match value {
            Value::Map(members) => {
                let members = Vec::from_iter(members.iter().map(|(key, &it)| (key.as_str(), it)));
                self.block(node, &members, None, beside)
            }
            Value::List(items) => {
                self.open('[', node)?;
                let last_start = items.last().map(|&last| self.data[last].span.start());
                if let Some(comment) = beside.take_if(|it| Some(it.span.start()) < last_start) {
                    self.end_line(Some(comment));
                }
                self.list(items)?;
                self.close(']', node);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn block(
        &mut self,
        map: NodeId,
        members: &[(&'d str, Member)],
        inherited: Option<&Members>,
        beside: &mut Option<&'d Comment>,
    ) -> Built<()> {
        self.open('{', map)?;
        // Without a line break here, the formatter keeps the block on one line if it fits.
        if !members.is_empty() && (beside.is_some() || !self.is_small(members)) {
            self.end_line(beside.take());
        }
        for &(key, member) in members {
            let is_cloned = inherited.is_some_and(|it| it.contains_key(key));
            let operator =
                if is_cloned { Operator::ReplaceCloned } else { self.operator(map, key) };
            self.member(key, member, operator)?;
        }
        self.close('}', map);
        Ok(())
    }

    fn is_small(&self, members: &[(&str, Member)]) -> bool {
        let is_short = |node: NodeId| match self.data.value(node) {
            Value::Text(text) => !text.contains('\n'),
            Value::Map(members) => members.is_empty(),
            Value::List(items) => items.is_empty(),
            _ => true,
        };
        let is_flat = |node: NodeId| match self.data.value(node) {
            _ if self.link_home(node).is_some() => true,
            Value::List(items) => items.iter().all(|&item| is_short(item)),
            _ => is_short(node),
        };
        members.len() <= MAX_INLINE_KEYS
            && members
                .iter()
                .all(|(_, it)| is_flat(it.node) && !self.has_blank_line_above(it.key.start()))
    }

    fn open(&mut self, bracket: char, node: NodeId) -> Built<()> {
        self.depth += 1;
        self.draft.text.push(bracket);
        if self.depth > MAX_NESTING {
            return Err(Limit::Nesting.at(self.data[node].span).into());
        }
        Ok(())
    }

    fn close(&mut self, bracket: char, node: NodeId) {
        let closing = self.comments.take_closing(self.data[node].end);
        self.comment_lines(&closing);
        self.depth -= 1;
        self.draft.text.push(bracket);
    }

    fn check_size(&self, span: Span) -> Built<()> {
        self.draft.check_size().map_err(|limit| limit.at(span).into())
    }

    fn heredoc(&mut self, text: &str, key: Span) -> Built<()> {
        let indent = "  ".repeat(self.depth);
        self.draft.text += "<<<\n";
        for line in text.lines() {
            self.check_size(key)?;
            let indent = if line.is_empty() { ["", ""] } else { [indent.as_str(), "  "] };
            self.draft.text.extend(indent.into_iter().chain([line, "\n"]));
        }
        self.draft.text.extend([&indent, ">>>"]);
        Ok(())
    }

    /// Steps down to `node`, and gives the link that stands for it, if one does.
    fn enter(&mut self, step: Step<'d>, node: NodeId, operator: Operator) -> Option<String> {
        self.places.step_down(step);
        let home = self.link_home(node).filter(|_| operator.takes_a_link());
        self.depends_on_order |= home.is_some_and(|home| self.places.involves_a_list(home));
        let link = home.map(|home| self.places.reference(home));
        let (span, end) = (self.data[node].span, self.data[node].end);
        if link.is_some() {
            self.holders_of_links.extend(&self.open_targets);
        } else if self.data[end].is_link_target {
            self.open_targets.push(end);
            if !self.written.insert(end) && node != end && operator.takes_a_link() {
                let loss = match self.references {
                    References::LinksOutsideLists => {
                        "the loader would get a link into or out of a list wrong here, so this is a copy"
                    }
                    _ => "a MOTLY link cannot reach into a list in a list, so this is a copy",
                };
                self.losses.push((span, loss));
            }
        }
        for id in [node, if link.is_some() { node } else { end }] {
            self.losses.extend(self.data[id].loss.map(|loss| (self.data[id].span, loss)));
            if self.data[id].is_link_target {
                self.places.settle(id);
            }
        }
        link
    }

    /// The place that `node` links to, if its data has been written already.
    fn link_home(&self, node: NodeId) -> Option<PathId> {
        let Value::Link(target) = self.data[node].value else { return None };
        let home = self.places.home(target).or_else(|| self.places.home(self.data[node].end))?;
        let is_barred =
            self.references == References::LinksOutsideLists && self.places.involves_a_list(home);
        (!is_barred).then_some(home)
    }

    fn is_block(&self, node: NodeId) -> bool {
        self.data.is_map(node) && self.link_home(node).is_none()
    }
}
