//! What a name stands for.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Base, ObjectId, Output, Parser, Type};
use crate::languages::malloy::cuts::{Cut, MAX_CHAIN};

pub type ScopeId = usize;

/// Where a scope's other names come from.
#[derive(Clone)]
pub enum Origin {
    /// The columns of a table, which have no tags.
    Table,
    /// An import, or something else that is not followed.
    Unknown,
    Scope(ScopeId),
    /// The stage before.
    Output(Rc<Output>),
}

struct Scope<'s> {
    origin: Origin,
    names: FxHashMap<&'s str, ObjectId>,
}

#[derive(Default)]
pub struct Scopes<'s>(Vec<Scope<'s>>);

impl<'s> Scopes<'s> {
    /// The first that is opened, with the file's sources and queries.
    pub const MODEL: ScopeId = 0;

    pub fn open(&mut self, origin: Origin) -> ScopeId {
        self.0.push(Scope { origin, names: FxHashMap::default() });
        self.0.len() - 1
    }

    pub fn define(&mut self, scope: ScopeId, name: &'s str, object: ObjectId) {
        self.0[scope].names.insert(name, object);
    }
}

const IMPORTED: (Base, Type) = (Base::Unknown, Type::Scalar);

impl Parser<'_, '_> {
    /// The output of the stage before, if the scope has no other names.
    pub fn stage_before(&mut self, mut scope: ScopeId) -> Option<Rc<Output>> {
        for _ in 0..MAX_CHAIN {
            match &self.scopes.0[scope] {
                Scope { names, .. } if !names.is_empty() => return None,
                Scope { origin: Origin::Scope(outer), .. } => scope = *outer,
                Scope { origin: Origin::Output(output), .. } => return Some(Rc::clone(output)),
                _ => return None,
            }
        }
        self.outline.cuts.note(Cut::Chain, self.cursor.last_span());
        None
    }

    /// The object at the path, if this file defines it, and its type as far as that is known.
    pub fn resolve(&mut self, mut scope: ScopeId, path: &[&str]) -> (Base, Type) {
        let Some((name, joins)) = path.split_last() else { return IMPORTED };
        for join in joins {
            let Base::Object(id) = self.find(scope, join).0 else { return IMPORTED };
            let Some(inner) = self.outline.objects[id].scope else { return IMPORTED };
            scope = inner;
        }
        self.find(scope, name)
    }

    fn find(&mut self, mut scope: ScopeId, name: &str) -> (Base, Type) {
        let objects = &self.outline.objects;
        let found = |&id: &ObjectId| (Base::Object(id), objects[id].value);
        for _ in 0..MAX_CHAIN {
            let Scope { origin, names } = &self.scopes.0[scope];
            match (names.get(name), origin) {
                (Some(id), _) => return found(id),
                (None, Origin::Scope(outer)) => scope = *outer,
                (None, Origin::Table) => return (Base::Nothing, Type::Scalar),
                (None, Origin::Unknown) => return IMPORTED,
                (None, Origin::Output(output)) => {
                    let field = output.fields.iter().find(|&&id| objects[id].name == name);
                    return field.map_or((Base::Unknown, Type::Unknown), found);
                }
            }
        }
        self.outline.cuts.note(Cut::Chain, self.cursor.last_span());
        IMPORTED
    }
}
