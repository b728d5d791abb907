//! Finds the names that are one typing mistake away from another, without comparing every pair.

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::text::common_ends;

const SHORTEST_NAME: usize = 4;

/// Two names that are one mistake apart are equal once each has lost at most one letter. So each
/// name is filed under its own hash, and under those that it has with a letter left out.
pub struct NearNames<'a> {
    typed: Vec<&'a str>,
    /// The last of the `entries` that has each hash.
    by_hash: FxHashMap<u64, usize>,
    /// A name's index, and the entry before it with the same hash.
    entries: Vec<(usize, Option<usize>)>,
}

impl<'a> NearNames<'a> {
    pub fn of(typed: Vec<&'a str>) -> Self {
        let room = typed.iter().map(|name| name.len() + 1).sum();
        let mut by_hash = FxHashMap::with_capacity_and_hasher(room, FxBuildHasher);
        let mut entries = Vec::with_capacity(room);
        for (index, name) in typed.iter().enumerate() {
            for_each_hash(name, |hash| {
                let earlier = by_hash.insert(hash, entries.len());
                entries.push((index, earlier));
            });
        }
        Self { typed, by_hash, entries }
    }

    /// The indexes of the names that may be `known` mistyped. One can come more than once.
    pub fn near(&self, known: &str) -> Vec<usize> {
        let mut found = Vec::new();
        for_each_hash(known, |hash| {
            let mut entry = self.by_hash.get(&hash).copied();
            while let Some((index, earlier)) = entry.map(|at| self.entries[at]) {
                if is_one_slip(self.typed[index], known) {
                    found.push(index);
                }
                entry = earlier;
            }
        });
        found
    }
}

/// A polynomial hash, from which one letter can be taken out in a step.
fn for_each_hash(name: &str, mut take: impl FnMut(u64)) {
    const BASE: u64 = 0x9E37_79B9_7F4A_7C15;
    let letters = letters(name);
    // Each letter weighs `BASE` times as much as the one before it.
    let weights = || std::iter::successors(Some(1u64), |weight| Some(weight.wrapping_mul(BASE)));
    let terms =
        || letters.chars().zip(weights()).map(|(it, weight)| (it, weight.wrapping_mul(it.into())));
    let whole = terms().fold(0u64, |sum, (_, term)| sum.wrapping_add(term));
    take(whole.wrapping_mul(BASE));
    let (mut before, mut after) = (0u64, whole);
    for (letter, term) in terms() {
        after = after.wrapping_sub(term);
        // Names that differ in a digit are a family, and there can be thousands of them.
        if !letter.is_ascii_digit() {
            take(before.wrapping_mul(BASE).wrapping_add(after));
        }
        before = before.wrapping_add(term);
    }
}

fn letters(name: &str) -> String {
    let mut letters = name.to_lowercase();
    letters.retain(|it| it != '_' && it != '-');
    letters
}

fn is_one_slip(typed: &str, known: &str) -> bool {
    if known.len() < SHORTEST_NAME || typed.len().abs_diff(known.len()) > 3 || typed == known {
        return false;
    }
    let (start, end) = common_ends(typed, known);
    let (own, other) = (&typed[start..typed.len() - end], &known[start..known.len() - end]);
    let is_in_short_word = || {
        let before = known[..start].rsplit(['_', '-']).next().unwrap_or_default();
        let after = known[known.len() - end..].split(['_', '-']).next().unwrap_or_default();
        before.len() + after.len() + own.len().max(other.len()) < 3
    };
    let is_family = || {
        [own, other].iter().any(|it| it.contains(|c: char| c.is_ascii_digit()))
            || is_in_short_word()
    };
    match (own.chars().count(), other.chars().count()) {
        _ if letters(own) == letters(other) => true,
        // Another first letter, or one more, mostly makes another word: `host` and `cost`.
        (1, 1) | (0, 1) | (1, 0) => {
            start > 0 && !is_family() && !typed.ends_with("https") && !known.ends_with("https")
        }
        (2, 2) => own.chars().rev().eq(other.chars()) && !is_family(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_index_finds_what_comparing_every_pair_does() {
        let mut rng = fastrand::Rng::with_seed(21);
        let alphabet = ['a', 'b', 'B', '_', '-', '1', 'é'];
        let mut name = || String::from_iter((0..rng.usize(3..7)).map(|_| alphabet[rng.usize(..7)]));
        let names = Vec::from_iter((0..700).map(|_| name()));
        let index = NearNames::of(names.iter().map(String::as_str).collect());
        let mut pairs = 0;
        for known in &names {
            let expected =
                BTreeSet::from_iter((0..700).filter(|&it| is_one_slip(&names[it], known)));
            assert_eq!(BTreeSet::from_iter(index.near(known)), expected, "{known}");
            pairs += expected.len();
        }
        assert!(pairs > 500, "{pairs}");
    }
}
