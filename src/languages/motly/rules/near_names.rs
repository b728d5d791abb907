//! Finds the names that are one typing mistake away from another, without comparing every pair.

use rustc_hash::FxHashMap;

use crate::text::common_ends;

const SHORTEST_NAME: usize = 4;

/// Two names that are one mistake apart are equal once each has lost at most one letter. So each
/// name is filed under its own hash, and under those that it has with a letter left out.
pub struct NearNames<'a> {
    typed: Vec<&'a str>,
    by_hash: FxHashMap<u64, Vec<usize>>,
}

impl<'a> NearNames<'a> {
    pub fn of(typed: Vec<&'a str>) -> Self {
        let mut by_hash: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        for (index, name) in typed.iter().enumerate() {
            for hash in hashes(name) {
                by_hash.entry(hash).or_default().push(index);
            }
        }
        Self { typed, by_hash }
    }

    /// The indexes of the names that may be `known` mistyped. One can come more than once.
    pub fn near(&self, known: &str) -> impl Iterator<Item = usize> {
        let candidates = hashes(known).filter_map(|hash| self.by_hash.get(&hash)).flatten();
        candidates.copied().filter(move |&index| is_one_slip(self.typed[index], known))
    }
}

/// A polynomial hash, from which one letter can be taken out in a step.
fn hashes(name: &str) -> impl Iterator<Item = u64> {
    const BASE: u64 = 0x9E37_79B9_7F4A_7C15;
    let extend = |hash: u64, letter: char| hash.wrapping_mul(BASE).wrapping_add(letter.into());
    let whole = letters(name).fold(0, extend);
    let mut weights: Vec<u64> = Vec::new();
    for _ in letters(name) {
        weights.push(weights.last().map_or(1, |weight| weight.wrapping_mul(BASE)));
    }
    let mut before = 0;
    let shortened =
        letters(name).zip(weights.into_iter().rev()).filter_map(move |(letter, weight)| {
            let through = extend(before, letter);
            let without = whole.wrapping_add(before.wrapping_sub(through).wrapping_mul(weight));
            before = through;
            // Names that differ in a digit are a family, and there can be thousands of them.
            (!letter.is_ascii_digit()).then_some(without)
        });
    std::iter::once(whole).chain(shortened)
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|&it| it != '_' && it != '-').flat_map(char::to_lowercase)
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
        _ if letters(own).eq(letters(other)) => true,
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
