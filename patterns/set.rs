//! Sets of characters: what a literal, a class or a dot matches.

use super::Unit;

/// Each range includes both of its ends.
pub type Ranges = Vec<(Unit, Unit)>;

pub const LINE_BREAKS: [(Unit, Unit); 3] = [(0x0A, 0x0A), (0x0D, 0x0D), (0x2028, 0x2029)];
const DIGITS: [(Unit, Unit); 1] = [(0x30, 0x39)];
const WORD: [(Unit, Unit); 4] = [(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)];
#[rustfmt::skip]
const SPACES: [(Unit, Unit); 10] = [
    (0x09, 0x0D), (0x20, 0x20), (0xA0, 0xA0), (0x1680, 0x1680), (0x2000, 0x200A),
    (0x2028, 0x2029), (0x202F, 0x202F), (0x205F, 0x205F), (0x3000, 0x3000), (0xFEFF, 0xFEFF),
];

#[derive(Default)]
pub struct Set {
    /// The answers for ASCII, worked out in advance.
    ascii: Vec<bool>,
    /// Both the starts and the ends ascend.
    ranges: Ranges,
    is_negated: bool,
    ignores_case: bool,
}

impl Set {
    pub fn new(mut ranges: Ranges, is_negated: bool, ignores_case: bool) -> Self {
        ranges.sort_unstable();
        for index in 1..ranges.len() {
            ranges[index].1 = ranges[index].1.max(ranges[index - 1].1);
        }
        let set = Self { ascii: Vec::new(), ranges, is_negated, ignores_case };
        Self { ascii: (0..128).map(|unit| set.contains(unit)).collect(), ..set }
    }

    pub fn contains(&self, unit: Unit) -> bool {
        if let Some(&answer) = self.ascii.get(unit as usize) {
            return answer;
        }
        let unit = if self.ignores_case { fold_case(unit) } else { unit };
        is_within(&self.ranges, unit) != self.is_negated
    }
}

pub fn is_within(ranges: &[(Unit, Unit)], unit: Unit) -> bool {
    let started = ranges.partition_point(|&(first, _)| first <= unit);
    started > 0 && unit <= ranges[started - 1].1
}

pub fn is_word(unit: Unit) -> bool {
    is_within(&WORD, unit)
}

/// What `\d`, `\s`, `\w` or one of their capitals stands for.
pub fn shorthand(letter: char) -> Option<Ranges> {
    let ranges: &[_] = match letter.to_ascii_lowercase() {
        'd' => &DIGITS,
        's' => &SPACES,
        'w' => &WORD,
        _ => return None,
    };
    if letter.is_ascii_lowercase() {
        return Some(ranges.to_vec());
    }
    let gap_starts = [0].into_iter().chain(ranges.iter().map(|(_, last)| last + 1));
    let gap_ends = ranges.iter().map(|(first, _)| first - 1).chain([Unit::MAX]);
    Some(gap_starts.zip(gap_ends).collect())
}

/// The capital by which a unit is compared when case is ignored. `ß` and `ſ` have none, because
/// a capital must be one unit and must not cross into ASCII.
pub fn fold_case(unit: Unit) -> Unit {
    let Some(letter) = char::from_u32(unit) else { return unit };
    let mut capitals = letter.to_uppercase();
    match (capitals.next(), capitals.next()) {
        (Some(capital), None) if capital.is_ascii() == letter.is_ascii() => capital.into(),
        _ => unit,
    }
}
