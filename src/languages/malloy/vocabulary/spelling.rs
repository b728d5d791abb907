//! Finds the tag that a misspelt one was meant to be.

use std::collections::BTreeSet;

/// Any word may be an application's own tag, so only a close miss is taken for a slip.
pub fn near_miss<'k>(name: &str, known: impl Iterator<Item = &'k str>) -> Option<&'k str> {
    if name.len() > 40 {
        return None;
    }
    let squash = |word: &str| word.to_lowercase().replace(['_', '-'], "");
    let sorted = |word: &str| BTreeSet::from_iter(word.chars());
    let typed = squash(name);
    let near = known.filter(|it| *it != name && it.len().abs_diff(name.len()) <= 4).filter_map(
        |candidate| {
            let tag = squash(candidate);
            let allowed = match tag.len().min(typed.len()) {
                4 if tag.len() == typed.len() && sorted(&tag) == sorted(&typed) => 1,
                0..=4 => 0,
                5..=8 => 1,
                _ => 2,
            };
            let is_alike = tag.len() > 1 && typed.get(..1) == tag.get(..1);
            let distance = is_alike.then(|| strsim::osa_distance(&typed, &tag))?;
            (distance <= allowed).then_some((distance, candidate))
        },
    );
    near.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}
