//! Decides what on one side stands for what on the other.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::side::{LoneFile, Side, SideStack, Syntax};
use crate::convert::Format;
use crate::diff::Holder;
use crate::engine::Claim;
use crate::workspace::config::Stack;
use crate::workspace::input::Location;

/// What one side evaluates.
pub(super) enum Unit {
    Stack(Arc<Stack>),
    File(LoneFile),
}

pub(super) struct Pair {
    pub holder: Holder,
    /// The old one and the new one.
    pub units: [Option<Unit>; 2],
}

pub struct Pairs<'s> {
    pub(super) sides: [&'s Side; 2],
    pub(super) pairs: Vec<Pair>,
    /// The user has named the two files, so they are evaluated whatever they hold.
    pub(super) is_named: bool,
}

impl<'s> Pairs<'s> {
    /// For sides that have been searched.
    pub fn of_projects(sides: [&'s Side; 2]) -> Self {
        let mut pairs = stack_pairs(sides);
        pairs.extend(file_pairs(sides));
        Self { sides, pairs, is_named: false }
    }

    /// A file whose name says nothing is in the other's language, or else in MOTLY.
    pub fn of_files(sides: [&'s Side; 2], locations: [Location; 2]) -> Result<Self, String> {
        let workspace = &sides[1].workspace;
        let syntax_of = |location: &Location| {
            let Some(language) = workspace.language_of(location.path(), Claim::WhenNamed) else {
                return Ok(Format::of_path(location.path()).map(Syntax::Data));
            };
            let (name, language_name) = (location.name(), language.name());
            let refusal =
                || format!("{name}: this is {language_name}, which holds no data to compare");
            Syntax::of(language).map(Some).ok_or_else(refusal)
        };
        let (old, new) = (syntax_of(&locations[0])?, syntax_of(&locations[1])?);
        let syntaxes = [old.or(new), new.or(old)].map(|syntax| syntax.unwrap_or(Syntax::Motly));
        if matches!(syntaxes[0], Syntax::Malloy) != matches!(syntaxes[1], Syntax::Malloy) {
            return Err("a Malloy file can be compared only with another".to_owned());
        }
        let units = [0, 1].map(|side| {
            let (location, syntax) = (locations[side].clone(), syntaxes[side]);
            let real_path = workspace.disk.real_path(location.path()).into();
            Some(Unit::File(LoneFile { location, real_path, syntax, is_guess: false }))
        });
        let pair = Pair { holder: Holder::File(locations[1].name().into()), units };
        Ok(Self { sides, pairs: vec![pair], is_named: true })
    }

    pub fn stack_names(&self) -> Vec<&str> {
        let stacks = self.pairs.iter().filter(|pair| pair.holder.is_stack());
        stacks.map(|pair| pair.holder.name()).collect()
    }

    pub fn keep_stacks(&mut self, is_wanted: impl Fn(&str) -> bool) {
        self.pairs.retain(|pair| pair.holder.is_stack() && is_wanted(pair.holder.name()));
    }

    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }
}

/// A stack is known by its name. If configurations share a name, its folder stands before it.
fn stack_pairs(sides: [&Side; 2]) -> Vec<Pair> {
    let mut shared_names = FxHashSet::default();
    for side in sides {
        let mut names = FxHashSet::default();
        for SideStack { stack, .. } in &side.stacks {
            if !names.insert(&stack.name) {
                shared_names.insert(&stack.name);
            }
        }
    }
    let mut by_name: IndexMap<String, [Option<&SideStack>; 2]> = IndexMap::new();
    // The new side decides the order.
    for index in [1, 0] {
        for own in &sides[index].stacks {
            let mut name = own.stack.name.as_deref().unwrap_or_default().to_owned();
            if shared_names.contains(&own.stack.name) {
                let folder = sides[index].name_from_root(&own.stack.folder);
                let folder = if folder.is_empty() { "." } else { folder.trim_end_matches('/') };
                name = format!("{folder}:{name}");
            }
            by_name.entry(name).or_default()[index] = Some(own);
        }
    }
    let mut pairs = Vec::new();
    for (name, stacks) in by_name {
        if stacks.iter().flatten().any(|it| it.is_in_scope) {
            let units = stacks.map(|it| it.map(|it| Unit::Stack(Arc::clone(&it.stack))));
            pairs.push(Pair { holder: Holder::Stack(name.into()), units });
        }
    }
    pairs
}

fn file_pairs(sides: [&Side; 2]) -> Vec<Pair> {
    let mut names = Vec::from_iter(sides.iter().flat_map(|side| side.lone_files.keys()));
    names.sort_unstable();
    names.dedup();
    let mut pairs = Vec::new();
    for name in names {
        let files = sides.map(|side| side.lone_files.get(name));
        // It has become a layer, say, or is now excluded. It has not come or gone.
        let has_other_role = |side: usize| files[side].is_none() && sides[side].has_file(name);
        if !has_other_role(0) && !has_other_role(1) {
            let units = files.map(|file| file.cloned().map(Unit::File));
            pairs.push(Pair { holder: Holder::File(name.as_str().into()), units });
        }
    }
    pairs
}
