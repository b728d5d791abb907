//! The names that a finding can offer in place of a wrong one.
//!
//! An import may bring thousands, so each list is made only when a rule asks, and only once.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::languages::malloy::structure::{Address, AddressKey, Members, Name, Outline, Role};

#[derive(Default)]
pub struct NameLists {
    top_level: OnceCell<Members>,
    by_holder: RefCell<FxHashMap<(Option<AddressKey>, Role), Names>>,
}

#[derive(Clone)]
pub struct Names(Rc<[Name]>);

impl Names {
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|name| &**name)
    }
}

impl NameLists {
    pub fn top_level(&self, outline: &Outline) -> &Members {
        self.top_level.get_or_init(|| outline.members())
    }

    /// Those with the role, in a source or else at the file's top level.
    pub fn of(&self, outline: &Outline, holder: Option<&Address>, role: Role) -> Names {
        let among = |members: &Members| Names(outline.names_among(members, role).into());
        let mut lists = self.by_holder.borrow_mut();
        let list = lists.entry((holder.map(Address::key), role)).or_insert_with(|| match holder {
            Some(source) => among(&outline.members_of(source)),
            None => among(self.top_level(outline)),
        });
        list.clone()
    }
}
