//! The `artifact` tag, and which of a file's makes its page.

use crate::languages::malloy::structure::{ObjectId, Outline, Role};
use crate::languages::malloy::tags::{Gathered, Tag, Tagged};
use crate::options::Apps;

#[derive(Clone, Copy)]
pub struct Artifact<'a> {
    pub id: ObjectId,
    pub on: Tagged<'a>,
    pub tag: Tag<'a>,
    apps: Apps,
}

impl<'a> Artifact<'a> {
    /// Those on the file's own objects. A model or a source does not pass one on.
    pub fn all(
        outline: &'a Outline,
        tags: &'a Gathered<'a>,
        apps: Apps,
    ) -> impl Iterator<Item = Self> {
        let own = outline.objects.iter().enumerate().filter(|(_, it)| !it.is_imported);
        own.filter_map(move |(id, object)| {
            let on = Tagged { object, tags: tags.rendered[id]? };
            let tag = on.tags.get("artifact")?;
            (object.is_table() || tag.own_mention().is_some()).then_some(Self { id, on, tag, apps })
        })
    }

    /// Malloyyo also takes a key beside the tag.
    pub fn key(self, name: &str) -> Option<Tag<'a>> {
        match self.tag.get(name) {
            None if !self.apps.follows_publisher() => self.on.tags.get(name),
            inside => inside,
        }
    }

    pub fn tiles(self) -> Vec<Tag<'a>> {
        self.key("tiles").map(Tag::items).unwrap_or_default()
    }

    pub fn is_for_malloyyo(self) -> bool {
        self.apps.malloyyo
    }

    pub fn role(self) -> Role {
        self.on.object.role
    }
}

/// A model with tiles comes first, then a named query, and in Malloyyo then a view.
pub fn page_of<'a>(artifacts: &[Artifact<'a>]) -> Option<Artifact<'a>> {
    let rank = |artifact: &Artifact| match artifact.role() {
        Role::Model if !artifact.tiles().is_empty() => Some(0),
        Role::Query if !artifact.on.object.name.is_empty() => Some(1),
        Role::View if !artifact.apps.follows_publisher() => Some(2),
        _ => None,
    };
    artifacts.iter().copied().filter(|it| rank(it).is_some()).min_by_key(rank)
}
