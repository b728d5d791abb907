//! The annotations that made an object's tags.

use super::{Inspection, MODEL_PATH, Subject, values};
use crate::diagnostic::Diagnostic;
use crate::languages::malloy::notes::Sort;
use crate::text::code;

impl Inspection<'_> {
    /// One note for each annotation, in the order in which they apply.
    pub fn history(&self, subject: &Subject) -> Vec<Diagnostic> {
        let mut history = Vec::new();
        for (id, index) in self.notes_of(subject) {
            let (object, note) = (&self.outline.objects[id], &self.outline.notes[index]);
            let origin = match Some(id) == subject.id {
                true => format!("on {}", object.described()),
                false if subject.path == MODEL_PATH => "from an imported file".to_owned(),
                false => format!("inherited from {}", object.described()),
            };
            let message = match note.sort {
                Sort::Broken => format!("{origin}, but discarded, because it does not parse"),
                _ if values::holds_tags(note, self.options) => origin,
                _ => continue,
            };
            history.push(Diagnostic::new(self.outline.place_of(note.span), message));
        }
        history
    }

    /// What the annotations come to, and what is unknown, in lines.
    pub fn conclusion(&mut self, subject: &Subject) -> Result<Vec<String>, Box<Diagnostic>> {
        let (name, routes) = (code(&subject.path), self.routes(subject)?);
        let mut lines = Vec::new();
        for (route, tags) in &routes {
            let place = if route.is_empty() {
                String::new()
            } else {
                format!(" on the route {}", code(route))
            };
            lines.push(format!("In the end, {name} has the tags {tags}{place}"));
        }
        if routes.is_empty() {
            lines.push(format!("No annotation gives {name} a tag"));
        }
        for unknown in self.unknown(subject) {
            lines.push(format!("It may have more {unknown}, which are unknown to motly"));
        }
        Ok(lines)
    }
}
