//! What a name stands for, in this file or in one that it imports.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::objects::{Base, Object, Output, Role, Type};
use super::{Home, IMPORTED_NAMES, MODEL, Module, Name, ObjectId, Outline, Parser, ScopeId};
use crate::diagnostic::Place;
use crate::languages::malloy::cuts::{Cut, MAX_CHAIN};

/// Where a scope's other names come from.
pub enum Origin {
    /// The columns of a table, which have no tags.
    Table,
    /// Something that is not followed.
    Unknown,
    Scope(ScopeId),
    Imported(Arc<Module>, ScopeId),
    /// All that these files export.
    Modules(Vec<Arc<Module>>),
    /// The stage before.
    Output(Arc<Output>),
}

pub struct Scope {
    pub origin: Origin,
    pub names: IndexMap<Name, ObjectId, FxBuildHasher>,
    /// Names that it has, for we do not know what.
    pub unknown: FxHashSet<Name>,
    /// The origin's names that it leaves out.
    pub excepted: FxHashSet<Name>,
    /// If set, it leaves out all of the origin's other names.
    pub accepted: Option<FxHashSet<Name>>,
    /// Whether code that we could not follow may define more.
    pub is_open: bool,
}

#[derive(Clone)]
pub enum Address {
    Own(ObjectId),
    Imported(Home),
}

/// Equal for all the addresses of one object.
pub type AddressKey = (usize, ObjectId);

pub enum Found {
    Object(Address),
    /// Nothing defines it, so it can only be a column of a table.
    Column,
    Absent,
    /// With what is to be assumed of its type.
    Unknown(Type),
    /// The search met its limit.
    TooFar,
}

/// The objects in a scope, by the names that they have there.
#[derive(Default)]
pub struct Members {
    pub named: Vec<(Name, Address)>,
    /// Whether there may be more, besides a table's columns.
    pub is_open: bool,
}

/// A scope or an output, and the file that it is in.
#[derive(Clone, Copy)]
struct Spot<'o> {
    outline: &'o Outline,
    /// `None` for the file that asks.
    module: Option<&'o Arc<Module>>,
    names: Names<'o>,
}

#[derive(Clone, Copy)]
enum Names<'o> {
    Scope(ScopeId),
    Output(&'o Output),
    Unknown,
}

impl Scope {
    fn passes_on(&self, name: &str) -> bool {
        !self.excepted.contains(name) && self.accepted.as_ref().is_none_or(|it| it.contains(name))
    }

    fn changes_nothing(&self) -> bool {
        self.names.is_empty() && self.excepted.is_empty() && self.accepted.is_none()
    }
}

impl<'o> Spot<'o> {
    fn in_module(module: &'o Arc<Module>, scope: ScopeId) -> Self {
        Self { outline: &module.outline, module: Some(module), names: Names::Scope(scope) }
    }

    fn address(self, id: ObjectId) -> Address {
        match (&self.outline.objects[id].home, self.module) {
            (Some(home), _) => Address::Imported(home.clone()),
            (None, Some(module)) => Address::Imported(Home { module: Arc::clone(module), id }),
            (None, None) => Address::Own(id),
        }
    }

    /// Where the names of a scope with this origin go on, if there is one such place.
    fn beyond(self, origin: &'o Origin) -> Option<Self> {
        match origin {
            Origin::Scope(outer) => Some(Self { names: Names::Scope(*outer), ..self }),
            Origin::Imported(module, scope) => Some(Self::in_module(module, *scope)),
            Origin::Output(output) => Some(Self { names: Names::Output(output), ..self }),
            Origin::Unknown => Some(Self { names: Names::Unknown, ..self }),
            Origin::Table | Origin::Modules(_) => None,
        }
    }

    fn find(mut self, name: &str) -> Found {
        let mut is_open = false;
        let unless = |is_open, sure| if is_open { Found::Unknown(Type::Scalar) } else { sure };
        for _ in 0..=MAX_CHAIN {
            let scope = match self.names {
                Names::Scope(id) => &self.outline.scopes[id],
                Names::Output(output) => return self.find_output(output, name, is_open),
                Names::Unknown => return Found::Unknown(Type::Scalar),
            };
            if let Some(&id) = scope.names.get(name) {
                return Found::Object(self.address(id));
            }
            is_open |= scope.is_open;
            if scope.unknown.contains(name) {
                return Found::Unknown(Type::Scalar);
            }
            if !scope.passes_on(name) {
                return unless(is_open, Found::Absent);
            }
            self = match (self.beyond(&scope.origin), &scope.origin) {
                (Some(next), _) => next,
                (None, Origin::Modules(modules)) => {
                    match modules.iter().find(|it| it.outline.exports_name(name)) {
                        Some(module) => Self::in_module(module, MODEL),
                        None => return unless(is_open, Found::Absent),
                    }
                }
                (None, _) => return unless(is_open, Found::Column),
            };
        }
        Found::TooFar
    }

    fn find_output(self, output: &Output, name: &str, is_open: bool) -> Found {
        match output.fields.iter().find(|&&id| &*self.outline.objects[id].name == name) {
            Some(&id) => Found::Object(self.address(id)),
            None if is_open || output.is_open => Found::Unknown(Type::Unknown),
            None => Found::Absent,
        }
    }

    /// What is inherited comes first.
    fn members(self) -> Members {
        let (mut layers, mut is_open): (Vec<Vec<&Name>>, bool) = (Vec::new(), false);
        let mut next = Some(self);
        while let Some(spot) = next.take() {
            match spot.names {
                _ if layers.len() > MAX_CHAIN => is_open = true,
                Names::Unknown => is_open = true,
                Names::Output(output) => {
                    is_open |= output.is_open;
                    let objects = &spot.outline.objects;
                    layers.push(output.fields.iter().map(|&id| &objects[id].name).collect());
                }
                Names::Scope(id) => {
                    let scope = &spot.outline.scopes[id];
                    is_open |= scope.is_open || !scope.unknown.is_empty();
                    layers.push(scope.names.keys().collect());
                    if let Origin::Modules(modules) = &scope.origin {
                        layers.push(modules.iter().flat_map(|it| it.outline.exported()).collect());
                    }
                    next = spot.beyond(&scope.origin);
                }
            }
        }
        let mut members = Members { named: Vec::new(), is_open };
        for name in IndexSet::<&Name>::from_iter(layers.into_iter().rev().flatten()) {
            match self.find(name) {
                Found::Object(address) => members.named.push((Arc::clone(name), address)),
                Found::Unknown(_) | Found::TooFar => members.is_open = true,
                Found::Column | Found::Absent => {}
            }
        }
        members
    }
}

impl Outline {
    pub(super) fn open(&mut self, origin: Origin) -> ScopeId {
        let (names, unknown, excepted) = Default::default();
        self.scopes.push(Scope {
            origin,
            names,
            unknown,
            excepted,
            accepted: None,
            is_open: false,
        });
        self.scopes.len() - 1
    }

    /// Without an `export`, a file offers its own definitions, and none of its imports.
    pub(super) fn exports_name(&self, name: &str) -> bool {
        match &self.exports {
            Some(exports) => exports.contains(name),
            None => self.scopes[MODEL].names.contains_key(name),
        }
    }

    fn exported(&self) -> Vec<&Name> {
        match &self.exports {
            Some(exports) => exports.iter().collect(),
            None => self.scopes[MODEL].names.keys().collect(),
        }
    }

    fn spot(&self, scope: ScopeId) -> Spot<'_> {
        Spot { outline: self, module: None, names: Names::Scope(scope) }
    }

    fn spot_inside<'o>(&'o self, holder: &'o Address) -> Spot<'o> {
        let object = self.at(holder);
        let names = match (&object.output, object.scope) {
            (Some(output), _) => Names::Output(output),
            (None, Some(scope)) => Names::Scope(scope),
            (None, None) => Names::Unknown,
        };
        match holder {
            Address::Own(_) => Spot { names, ..self.spot(MODEL) },
            Address::Imported(home) => Spot { names, ..Spot::in_module(&home.module, MODEL) },
        }
    }

    /// The object as its own file has it, whose indexes therefore mean nothing here.
    pub fn at<'o>(&'o self, address: &'o Address) -> &'o Object {
        match address {
            Address::Own(id) => &self.objects[*id],
            Address::Imported(home) => &home.module.outline.objects[home.id],
        }
    }

    pub fn address_of(&self, id: ObjectId) -> Address {
        self.spot(MODEL).address(id)
    }

    /// Where the object is defined.
    pub fn head_at(&self, address: &Address) -> Place {
        let file = match address {
            Address::Own(_) => None,
            Address::Imported(home) => Some(Arc::clone(&home.module.source)),
        };
        Place { span: self.at(address).head, file }
    }

    /// The givens that the object surely filters by.
    pub fn givens_at(&self, address: &Address) -> Vec<Address> {
        let spot = self.spot_inside(address);
        self.at(address).givens.iter().map(|&id| spot.address(id)).collect()
    }

    /// A source, query or given that the file defines or imports.
    pub fn find(&self, name: &str) -> Found {
        self.spot(MODEL).find(name)
    }

    /// Whether the file surely neither declares nor imports a given of this name.
    pub fn lacks_given(&self, name: &str) -> bool {
        match self.find(name) {
            Found::Object(other) => self.at(&other).role != Role::Given,
            Found::Absent => true,
            Found::Column | Found::Unknown(_) | Found::TooFar => false,
        }
    }

    /// A field of a source or a join, or one that a view outputs.
    pub fn find_inside(&self, holder: &Address, name: &str) -> Found {
        self.spot_inside(holder).find(name)
    }

    /// What the path leads to, from what its start was found to be.
    pub fn follow(&self, mut found: Found, rest: &[&str]) -> Found {
        for name in rest {
            found = match found {
                Found::Object(holder) => self.find_inside(&holder, name),
                // The parts of a column have no tags either.
                other => return other,
            };
        }
        found
    }

    pub fn members(&self) -> Members {
        self.spot(MODEL).members()
    }

    pub fn members_of(&self, holder: &Address) -> Members {
        self.spot_inside(holder).members()
    }

    /// The names of the members that have the role.
    pub fn names_among(&self, members: &Members, role: Role) -> Vec<Name> {
        let fitting = members.named.iter().filter(|(_, address)| self.at(address).role == role);
        fitting.map(|(name, _)| Arc::clone(name)).collect()
    }

    /// Its own givens, and the names that it selects from imports which were not followed.
    pub fn possible_givens(&self) -> impl Iterator<Item = &str> {
        let own = self.scopes[MODEL].names.iter();
        let own = own.filter(|(_, id)| self.objects[**id].role == Role::Given).map(|it| it.0);
        own.chain(&self.scopes[IMPORTED_NAMES].unknown).map(|name| &**name)
    }

    /// The fields that a source's own text defines.
    pub fn fields_defined_in<'o>(&'o self, source: &'o Object) -> impl Iterator<Item = &'o Object> {
        let chain = std::iter::successors(source.scope, |&id| match self.scopes[id].origin {
            Origin::Scope(outer) => Some(outer),
            _ => None,
        });
        let ids = chain.take(MAX_CHAIN).flat_map(|scope| self.scopes[scope].names.values());
        ids.map(|&id| &self.objects[id]).filter(|it| source.extent.contains(it.head.start()))
    }
}

impl Address {
    pub fn key(&self) -> AddressKey {
        match self {
            Address::Own(id) => (0, *id),
            Address::Imported(home) => home.key(),
        }
    }
}

impl Module {
    pub(super) fn find(self: &Arc<Self>, name: &str) -> Found {
        Spot::in_module(self, MODEL).find(name)
    }
}

impl Parser<'_, '_> {
    /// The output of the stage before, if the scope has no other names.
    pub fn stage_before(&mut self, mut id: ScopeId) -> Option<Arc<Output>> {
        for _ in 0..MAX_CHAIN {
            let scope = &self.outline.scopes[id];
            match &scope.origin {
                _ if !scope.changes_nothing() => return None,
                Origin::Scope(outer) => id = *outer,
                Origin::Output(output) => return Some(Arc::clone(output)),
                _ => return None,
            }
        }
        self.outline.cuts.note(Cut::Chain, self.cursor.last_span());
        None
    }

    /// The object at the path, and its type as far as that is known.
    pub fn resolve(&mut self, scope: ScopeId, path: &[&str]) -> (Base, Type) {
        let Some((first, rest)) = path.split_first() else { return (Base::Unknown, Type::Scalar) };
        match self.outline.follow(self.outline.spot(scope).find(first), rest) {
            Found::Object(address) => {
                let id = self.outline.local_id(&address);
                (Base::Object(id), self.outline.objects[id].value)
            }
            Found::Column => (Base::Nothing, Type::Scalar),
            Found::Absent => (Base::Unknown, Type::Unknown),
            Found::Unknown(value) => (Base::Unknown, value),
            Found::TooFar => {
                self.outline.cuts.note(Cut::Chain, self.cursor.last_span());
                (Base::Unknown, Type::Scalar)
            }
        }
    }

    /// The object at the path, if it has this role.
    pub fn resolve_as(&mut self, role: Role, scope: ScopeId, path: &[&str]) -> Option<ObjectId> {
        match self.resolve(scope, path).0 {
            Base::Object(id) if self.outline.objects[id].role == role => Some(id),
            _ => None,
        }
    }
}
