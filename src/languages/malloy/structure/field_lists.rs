//! What changes a source's inherited fields: `include`, `rename:`, `accept:` and `except:`.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::objects::{Base, Object, Role};
use super::scopes::Origin;
use super::{Name, Parser, ScopeId};
use crate::languages::malloy::token::{Keyword, Kind};

/// The fields that follow one label of an `include`.
#[derive(Default)]
struct List {
    notes: Range<usize>,
    is_restricted: bool,
}

impl Parser<'_, '_> {
    /// Reads what follows `accept:` or `except:`. Says whether that has a `*`.
    pub fn accept_or_except(&mut self, scope: ScopeId, accepts: bool) -> bool {
        let (mut names, mut has_star) = (FxHashSet::default(), false);
        while !self.cursor.is_at_statement_end() {
            match self.cursor.path()[..] {
                [] if self.cursor.eat(Kind::Mark('*')) => has_star = true,
                [] => self.cursor.skip(),
                [name] if self.cursor.kind() != Kind::Mark('.') => drop(names.insert(name.into())),
                // A join's fields stay listed.
                _ => drop(self.cursor.eat(Kind::Mark('.')) && self.cursor.eat(Kind::Mark('*'))),
            }
        }
        let scope = &mut self.outline.scopes[scope];
        if accepts {
            scope.accepted.get_or_insert_default().extend(names);
        } else {
            scope.excepted.extend(names);
        }
        has_star
    }

    /// Reads the old name of a `rename:`.
    pub fn renamed(&mut self, object: Object, scope: ScopeId) -> Object {
        let path = self.cursor.path();
        let object = self.standing_for(object, scope, &path);
        if let [old] = path[..] {
            self.outline.scopes[scope].names.swap_remove(old);
            self.outline.scopes[scope].excepted.insert(old.into());
        }
        object
    }

    /// The object, as another name or more tags for the field at the path.
    fn standing_for(&mut self, object: Object, scope: ScopeId, path: &[&str]) -> Object {
        match self.resolve(scope, path).0 {
            base @ Base::Object(id) => {
                let Object { role, value, scope, ref output, ref givens, .. } =
                    self.outline.objects[id];
                let (output, givens) = (output.clone(), givens.clone());
                Object { base, role, value, scope, output, givens, ..object }
            }
            Base::Nothing => Object { role: Role::Dimension, ..object },
            Base::Unknown => Object { base: Base::Unknown, ..object },
        }
    }

    /// Reads the body of an `include`, whose scope has the source's as its origin.
    pub fn include(&mut self, scope: ScopeId) {
        let (mut list, mut listed, mut excepts_all) = (None, FxHashSet::default(), false);
        loop {
            let notes = self.cursor.notes();
            match self.cursor.kind() {
                Kind::End | Kind::Mark('}') => break self.stray(notes, true),
                Kind::Keyword(Keyword::Except) => {
                    self.stray(notes, true);
                    self.cursor.advance();
                    excepts_all |= self.accept_or_except(scope, false);
                    list = None;
                }
                Kind::Keyword(_) => {
                    let word = self.cursor.span().of(self.cursor.text).to_ascii_lowercase();
                    list = Some(List { notes, is_restricted: !word.starts_with("public") });
                    self.cursor.advance();
                }
                Kind::Word | Kind::QuotedName | Kind::Mark('*') => {
                    // Without a label, the tags before the first field are those of the list.
                    let own = if list.is_some() { notes.clone() } else { 0..0 };
                    let list = list.get_or_insert(List { notes, is_restricted: false });
                    listed.extend(self.included_field(scope, list, own));
                }
                Kind::Annotation(index) => self.model_note_inside_braces(index),
                _ => self.cursor.skip(),
            }
        }
        if excepts_all {
            self.outline.scopes[scope].accepted = Some(listed);
        }
    }

    /// Gives the name that it keeps in the source.
    fn included_field(&mut self, scope: ScopeId, list: &List, notes: Range<usize>) -> Option<Name> {
        let (head, new_name) = (self.cursor.span(), self.cursor.name_ahead(0));
        let (shared_notes, is_restricted) = (list.notes.clone(), list.is_restricted);
        let mut object = Object {
            head,
            shared_notes,
            notes: notes.collect(),
            is_restricted,
            ..Object::default()
        };
        let is_renamed = self.definition_head(&mut object);
        let has_tags = object.annotations().next().is_some();
        let start = self.cursor.at;
        let path = self.cursor.path();
        self.cursor.eat(Kind::Mark('.'));
        let has_star = self.cursor.eat(Kind::Mark('*'));
        let (Some(name), Some(&first)) = (new_name, path.first()) else {
            // It is a `*`, or no name at all.
            self.cursor.at = self.cursor.at.max(start + 1);
            if has_tags {
                self.outline.scopes[scope].origin = Origin::Unknown;
            }
            return None;
        };
        // The tags are for a join's fields, which we then no longer know.
        if has_star || path.len() > 1 {
            if has_tags {
                self.outline.scopes[scope].unknown.insert(first.into());
            }
            return Some(first.into());
        }
        let named =
            Object { name: name.into(), extent: head.to(self.cursor.last_span()), ..object };
        let object = self.standing_for(named, scope, &path);
        let name = Arc::clone(&object.name);
        if is_renamed {
            self.outline.scopes[scope].excepted.insert(first.into());
        }
        if is_renamed || has_tags || object.base == Base::Nothing {
            let id = self.add(object);
            self.outline.scopes[scope].names.insert(Arc::clone(&name), id);
        }
        Some(name)
    }
}
