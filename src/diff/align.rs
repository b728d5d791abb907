//! Decides which elements of two lists stand for one another.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use similar::algorithms::{Capture, Compact, Replace, myers};
use similar::{DiffOp, DiffTag};

/// What an element is recognised by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mark {
    /// An element with a name is never taken for one with another name.
    Name(u128),
    Content(u128),
}

/// Indexes into the old list and the new one.
#[derive(Clone, Copy)]
pub enum Match {
    Removed(usize),
    Added(usize),
    Kept(usize, usize),
    /// It stands in another order to the elements that are kept.
    Moved(usize, usize),
}

/// In the order of the lists.
pub fn align(old: &[Mark], new: &[Mark]) -> Vec<Match> {
    let stretches = Vec::from_iter(edit_script(old, new).iter().map(DiffOp::as_tag_tuple));
    let gaps = || stretches.iter().filter(|(tag, ..)| *tag != DiffTag::Equal);
    let lost = gaps().flat_map(|(_, olds, _)| olds.clone());
    let gained = gaps().flat_map(|(_, _, news)| news.clone());
    let moves = Moves::between(lost.map(|at| (at, old[at])), gained.map(|at| (at, new[at])));

    let mut matches = Vec::new();
    for (tag, olds, news) in stretches {
        if tag == DiffTag::Equal {
            matches.extend(olds.zip(news).map(|(from, to)| Match::Kept(from, to)));
            continue;
        }
        let olds = olds.filter(|from| !moves.moved.contains(from));
        let (named, mut edited): (VecDeque<usize>, VecDeque<usize>) =
            olds.partition(|&from| matches!(old[from], Mark::Name(_)));
        matches.extend(named.into_iter().map(Match::Removed));
        for to in news {
            let is_named = matches!(new[to], Mark::Name(_));
            if let Some(&from) = moves.sources.get(&to) {
                matches.push(Match::Moved(from, to));
            } else if !is_named && let Some(from) = edited.pop_front() {
                matches.push(Match::Kept(from, to));
            } else {
                matches.push(Match::Added(to));
            }
        }
        matches.extend(edited.into_iter().map(Match::Removed));
    }
    matches
}

/// `capture_diff_slices` would link all of the crate's algorithms into the WebAssembly module.
fn edit_script(old: &[Mark], new: &[Mark]) -> Vec<DiffOp> {
    let mut script = Compact::new(Replace::new(Capture::new()), old, new);
    let Ok(()) = myers::diff(&mut script, old, 0..old.len(), new, 0..new.len());
    script.into_inner().into_inner().into_ops()
}

/// The elements that were lost in one place and gained in another.
#[derive(Default)]
struct Moves {
    /// Old indexes.
    moved: FxHashSet<usize>,
    /// By new index.
    sources: FxHashMap<usize, usize>,
}

impl Moves {
    fn between(
        lost: impl Iterator<Item = (usize, Mark)>,
        gained: impl Iterator<Item = (usize, Mark)>,
    ) -> Self {
        let mut waiting: FxHashMap<Mark, VecDeque<usize>> = FxHashMap::default();
        for (from, mark) in lost {
            waiting.entry(mark).or_default().push_back(from);
        }
        let mut moves = Self::default();
        for (to, mark) in gained {
            if let Some(from) = waiting.get_mut(&mark).and_then(VecDeque::pop_front) {
                moves.moved.insert(from);
                moves.sources.insert(to, from);
            }
        }
        moves
    }
}
