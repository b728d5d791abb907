//! Picks, among the statements behind a value, the one whose edit changed it.

use std::borrow::Cow;
use std::sync::Arc;

use super::difference::Kind;
use crate::text::{Source, Span, clip};

const EXCERPT_CHARACTERS: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Old,
    New,
}

/// What a statement does for a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Value,
    /// It deletes the path, or replaces what holds it.
    Removal,
    Clone,
    Link,
    /// On the old side it decided the value, from another layer than the cause does now.
    Former,
}

#[derive(Clone, Debug)]
pub struct Mention {
    pub role: Role,
    pub source: Arc<Source>,
    pub span: Span,
}

impl Mention {
    pub fn text(&self) -> &str {
        self.span.of(&self.source.text)
    }

    /// The start of its first line.
    pub fn excerpt(&self) -> Cow<'_, str> {
        clip(self.text().trim_end(), EXCERPT_CHARACTERS)
    }

    fn is(&self, other: &Mention) -> bool {
        Arc::ptr_eq(&self.source, &other.source) && self.span == other.span
    }
}

#[derive(Clone, Debug)]
pub struct Cause {
    /// A statement of the old side has caused the change by going away.
    pub side: Side,
    pub statement: Mention,
    /// The other statements on the way from the value to the path, in that order.
    pub via: Vec<Mention>,
}

/// A statement behind a path, and whether the other side lacks it.
pub struct Clue<'l> {
    pub mention: Mention,
    /// The same for the two versions of a layer.
    pub layer: &'l str,
    pub is_edited: bool,
}

impl Clue<'_> {
    /// For languages whose statements are compared as they are typed.
    pub fn by_text(own: &[Mention], others: &[Mention]) -> Vec<Self> {
        let is_edited = |mention: &Mention| others.iter().all(|it| it.text() != mention.text());
        own.iter()
            .map(|it| Clue { mention: it.clone(), layer: "", is_edited: is_edited(it) })
            .collect()
    }
}

/// Each side's clues are in order from the value to the path.
pub fn choose(kind: Kind, old: &[Clue], new: &[Clue]) -> Option<Cause> {
    let (gone, written) = (nearest_edited(old), nearest_edited(new));
    let (side, statement) = match (gone, written) {
        (_, Some(clue)) => (Side::New, clue),
        (Some(clue), None) => (Side::Old, clue),
        // The same statements run in another order.
        (None, None) if new.is_empty() => (Side::Old, old.first()?),
        (None, None) => (Side::New, new.first()?),
    };
    let way = if kind == Kind::Removed && side == Side::Old { old } else { new };
    let mut via = Vec::from_iter(way.iter().map(|clue| clue.mention.clone()));
    via.retain(|it| !it.is(&statement.mention) && it.role != Role::Removal);
    if let Some(gone) = gone
        && gone.layer != statement.layer
    {
        via.push(Mention { role: Role::Former, ..gone.mention.clone() });
    }
    Some(Cause { side, statement: statement.mention.clone(), via })
}

/// What is nearer to the path decides whether the rest counts at all.
fn nearest_edited<'c, 'l>(clues: &'c [Clue<'l>]) -> Option<&'c Clue<'l>> {
    clues.iter().rfind(|clue| clue.is_edited)
}
