//! The tags that each object ends up with: those that it inherits, and then its own.

mod declared;
mod effects;
mod flaws;
pub mod forms;
mod gather;

use std::borrow::Cow;

pub use declared::Declared;
pub use effects::{Effect, Effects, HIDDEN, says_no};
pub use flaws::{Finder, Flaw, FlawKind};
pub use gather::{Gathered, with_tags};

use super::structure::Object;
use super::vocabulary::{self, Definition, Place};
use crate::engine::Fragment;
use crate::languages::motly::model::{Key, Model, NodeId, show_path};
use crate::languages::motly::syntax::{Kind, Statement, Value};
use crate::text::{Span, code};

/// The annotations of one route, evaluated together. Objects with the same ones share it.
pub struct TagSet<'a> {
    pub route: &'static str,
    pub places: &'static [Place],
    pub fragment: &'a Fragment,
    pub model: Model<'a>,
    /// Where in the fragment the inherited annotations end, and then those of the statement.
    ends: [usize; 2],
    /// Whether there may be more, which an import or a broken annotation hides from us.
    pub is_open: bool,
}

/// An object, and its tags on one route.
#[derive(Clone, Copy)]
pub struct Tagged<'a> {
    pub object: &'a Object,
    pub tags: &'a TagSet<'a>,
}

/// A tag, or a key at any depth below one. Its spans lie in the Malloy file.
#[derive(Clone, Copy)]
pub struct Tag<'a> {
    pub set: &'a TagSet<'a>,
    pub node: NodeId,
}

/// Where a tag was first written. A later level may mean to override an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Inherited,
    /// Above a keyword that several objects follow.
    Shared,
    Own,
}

impl<'a> TagSet<'a> {
    pub fn root(&'a self) -> Tag<'a> {
        Tag { set: self, node: NodeId::ROOT }
    }

    pub fn get(&'a self, name: &str) -> Option<Tag<'a>> {
        self.root().get(name)
    }

    pub fn has(&'a self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// For a span of the fragment.
    fn level_at(&self, span: Span) -> Level {
        match span.start() {
            start if start < self.ends[0] => Level::Inherited,
            start if start < self.ends[1] => Level::Shared,
            _ => Level::Own,
        }
    }

    /// What the readers make of a tag here, given the tags beside it.
    pub fn definitions(&'a self, name: &str) -> impl Iterator<Item = &'static Definition> {
        let is_met = |(sibling, _): &(String, Span)| self.is_open || self.has(sibling);
        vocabulary::named(name).filter(move |it| {
            it.is_at(self.route, self.places) && it.property.requires.iter().all(is_met)
        })
    }
}

impl<'a> Tag<'a> {
    pub fn name(self) -> &'a str {
        self.set.model.tree[self.node].key.name()
    }

    pub fn span(self) -> Span {
        self.set.fragment.host_span(self.set.model.tree[self.node].origin)
    }

    /// For a top-level tag, where the object's own annotations first name it, even if it is inherited.
    pub fn own_mention(self) -> Option<Span> {
        let statements = self.set.model.documents.iter().flat_map(|it| &it.statements);
        let names =
            statements.filter(|it| it.kind != Kind::Delete).filter_map(|it| it.path.first());
        let mut own = names.filter(|name| self.set.level_at(name.span) > Level::Inherited);
        own.find(|name| name.text() == self.name())
            .map(|name| self.set.fragment.host_span(name.span))
    }

    pub fn path(self) -> Vec<Key<'a>> {
        self.set.model.tree.path(self.node)
    }

    /// Its path, as a code span.
    pub fn shown(self) -> String {
        code(&show_path(&self.path()))
    }

    pub fn holder(self) -> Tag<'a> {
        Tag { node: self.set.model.tree[self.node].parent, ..self }
    }

    pub fn is_top_level(self) -> bool {
        self.holder().node == NodeId::ROOT
    }

    pub fn is_copy(self) -> bool {
        self.set.model.tree[self.node].is_copy
    }

    pub fn level(self) -> Level {
        self.set.level_at(self.set.model.tree[self.node].origin)
    }

    pub fn get(self, name: &str) -> Option<Tag<'a>> {
        Some(Tag { node: self.set.model.child(self.node, Key::Name(name))?, ..self })
    }

    pub fn keys(self) -> impl DoubleEndedIterator<Item = Tag<'a>> {
        self.set.model.tree.live_properties(self.node).map(move |node| Tag { node, ..self })
    }

    pub fn value(self) -> Option<Value<'a>> {
        self.set.model.tree[self.node].value.map(|slot| slot.value())
    }

    /// The statement that gave it its value.
    pub fn statement(self) -> Option<&'a Statement<'a>> {
        self.set.model.tree[self.node].value.map(|slot| slot.site().statement)
    }

    /// Its value, or its name if it has none.
    pub fn value_span(self) -> Span {
        self.value().map_or(self.span(), |value| self.set.fragment.host_span(value.span))
    }

    /// Where a part of its text is written. `None` if escapes or a heredoc make that hard to say.
    pub fn span_in_text(self, part: Span) -> Option<Span> {
        let (value, text) = (self.value()?, self.text()?);
        let quotes = value.raw.len().checked_sub(text.len())? / 2;
        let is_verbatim = value.raw.get(quotes..quotes + text.len()) == Some(&*text);
        is_verbatim.then(|| self.set.fragment.host_span(part.shifted(value.span.start() + quotes)))
    }

    pub fn text(self) -> Option<Cow<'a, str>> {
        self.value()?.as_text()
    }

    pub fn number(self) -> Option<f64> {
        self.text()?.trim().parse().ok()
    }

    /// The elements of its list, or itself if it has one text.
    pub fn items(self) -> Vec<Tag<'a>> {
        let elements =
            self.set.model.tree[self.node].value.into_iter().flat_map(|it| it.elements());
        let all = elements.map(|node| Tag { node, ..self }).chain([self]);
        all.filter(|item| item.text().is_some()).collect()
    }
}
