/// Comparing against every key of a huge block, for every finding, would take quadratic time.
const MAX_CANDIDATES: usize = 500;
const MAX_NAME_BYTES: usize = 80;

/// The candidate that `name` is most likely a slip for, if any is close.
pub fn nearest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    if name.len() > MAX_NAME_BYTES {
        return None;
    }
    let wanted = name.to_lowercase();
    let allowed = (wanted.chars().count() / 3).min(3);
    candidates
        .into_iter()
        .take(MAX_CANDIDATES)
        .filter(|candidate| {
            *candidate != name && candidate.len().abs_diff(name.len()) <= allowed * 2
        })
        .map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
