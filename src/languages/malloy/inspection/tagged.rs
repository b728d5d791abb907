//! Every object's tags and the annotations behind them, for `motly diff`.

use std::hash::Hash;
use std::sync::Arc;

use serde_json::Value;
use xxhash_rust::xxh3::Xxh3Default;

use super::{Inspection, Subject, values};
use crate::diagnostic::{Diagnostic, Place};

/// An object that has tags, or a `run:` statement.
pub struct Tagged {
    pub path: String,
    /// For a `run:`, which has no name: a digest of its query, without annotations and blanks.
    pub query: Option<u128>,
    pub routes: Vec<RouteTags>,
}

pub struct RouteTags {
    /// Empty for a plain `#`.
    pub route: Arc<str>,
    pub tags: Value,
    /// In the order in which they apply.
    pub annotations: Vec<Place>,
}

impl Inspection<'_> {
    /// Each object comes before those that it holds. `text` is the one that was inspected.
    pub fn tagged(&mut self, text: &str) -> Result<Vec<Tagged>, Box<Diagnostic>> {
        let (top_level, mut objects) = (self.top_level(), Vec::new());
        self.visit(top_level, |inspection, subject| {
            let query = inspection.query_digest(subject, text);
            let routes = inspection.route_tags(subject)?;
            if query.is_some() || !routes.is_empty() {
                objects.push(Tagged { path: subject.path.clone(), query, routes });
            }
            Ok(())
        })?;
        Ok(objects)
    }

    fn route_tags(&mut self, subject: &Subject) -> Result<Vec<RouteTags>, Box<Diagnostic>> {
        let notes = self.notes_of(subject);
        let mut routes = Vec::new();
        for (route, tags) in self.routes(subject)? {
            let notes = notes.iter().map(|&(_, index)| &self.outline.notes[index]);
            let own =
                notes.filter(|it| *it.route == *route && values::holds_tags(it, self.options));
            let annotations = own.map(|note| self.outline.place_of(note.span)).collect();
            routes.push(RouteTags { route, tags, annotations });
        }
        Ok(routes)
    }

    fn query_digest(&self, subject: &Subject, text: &str) -> Option<u128> {
        let object = &self.outline.objects[subject.id?];
        if !subject.is_run() {
            return None;
        }
        let mut hasher = Xxh3Default::new();
        for line in text.get(object.extent.range())?.lines() {
            let code = line.split('#').next().unwrap_or_default();
            code.chars().filter(|it| !it.is_whitespace()).for_each(|it| it.hash(&mut hasher));
        }
        Some(hasher.digest128())
    }
}
