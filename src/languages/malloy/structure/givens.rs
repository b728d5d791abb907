//! The `given:` statement, and which givens a definition uses.

use super::objects::{Object, Role};
use super::{MODEL, ObjectId, Parser};
use crate::languages::malloy::cuts::{Cut, MAX_GIVENS};
use crate::languages::malloy::token::Kind;

impl Parser<'_, '_> {
    /// Passes over its name, its type and its default.
    pub fn given(&mut self, object: Object) -> Object {
        self.cursor.advance();
        while !self.cursor.is_at_statement_end() && !self.is_at_next_given() {
            self.cursor.skip();
        }
        Object { role: Role::Given, ..object }
    }

    /// A default may have a cast too, but only of a literal or of another given.
    fn is_at_next_given(&self) -> bool {
        let cursor = &self.cursor;
        cursor.name_ahead(0).is_some()
            && cursor.ahead(1).kind == Kind::Mark(':')
            && !cursor.has_word(0, &["null", "true", "false", "now"])
            && !matches!(cursor.last_span().of(cursor.text), "$" | ":")
    }

    /// Notes each `$NAME` in the tokens from this one up to the cursor.
    pub fn note_givens_since(&mut self, start: usize) {
        let end = self.cursor.at;
        for index in start..end {
            self.cursor.at = index;
            if self.cursor.kind() == Kind::Mark('$')
                && let Some(name) = self.cursor.name_ahead(1)
                && let Some(given) = self.resolve_as(Role::Given, MODEL, &[name])
            {
                self.used_givens.push(given);
            }
        }
        self.cursor.at = end;
    }

    pub fn note_givens_of(&mut self, id: ObjectId) {
        self.used_givens.extend(&self.outline.objects[id].givens);
    }

    /// Takes those that were noted after the first `count`, each once.
    pub fn take_givens_after(&mut self, count: usize) -> Vec<ObjectId> {
        let mut givens = self.used_givens.split_off(count);
        givens.sort_unstable();
        givens.dedup();
        if givens.len() > MAX_GIVENS {
            givens.truncate(MAX_GIVENS);
            self.outline.cuts.note(Cut::Givens, self.cursor.last_span());
        }
        givens.shrink_to_fit();
        givens
    }
}
