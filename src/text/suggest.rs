//! Finds the name that a misspelt one was meant to be.

use std::cell::Cell;

/// Comparing against every key of a huge block, for every finding, would take quadratic time.
const MAX_CANDIDATES: usize = 500;
/// For one file. Nobody reads the thousands of findings that it takes to use them up.
const MAX_COMPARISONS: usize = 1_000_000;
const MAX_NAME_BYTES: usize = 80;

/// For the names of one file, which share a bound on the work.
#[derive(Default)]
pub struct Speller {
    comparisons: Cell<usize>,
}

impl Speller {
    /// The candidate that `name` is most likely a slip for, if any is close.
    pub fn nearest<'c>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = &'c str>,
    ) -> Option<&'c str> {
        if name.len() > MAX_NAME_BYTES || self.comparisons.get() >= MAX_COMPARISONS {
            return None;
        }
        let wanted = name.to_lowercase();
        let allowed = (wanted.chars().count() / 3).min(3);
        candidates
            .into_iter()
            .take(MAX_CANDIDATES)
            .inspect(|_| self.comparisons.update(|count| count + 1))
            .filter(|candidate| {
                *candidate != name && candidate.len().abs_diff(name.len()) <= allowed * 2
            })
            .map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate))
            .filter(|&(distance, _)| distance <= allowed)
            .min_by_key(|&(distance, _)| distance)
            .map(|(_, candidate)| candidate)
    }
}

/// For one name, or for a few fixed candidates.
pub fn nearest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    Speller::default().nearest(name, candidates)
}

pub fn did_you_mean(near: &str) -> String {
    format!("did you mean {}?", super::code(near))
}
