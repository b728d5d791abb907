//! What can be seen from a position between two units.

use super::Unit;
use super::set::{self, LINE_BREAKS};

/// Inside a lookbehind, the subject is read from right to left.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Direction {
    #[default]
    Forward,
    Backward,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Assertion {
    /// `^` looks backward for an edge, and `$` forward.
    Edge {
        direction: Direction,
        is_multiline: bool,
    },
    WordBoundary,
}

impl Assertion {
    pub fn holds(self, subject: &[Unit], position: usize) -> bool {
        match self {
            Self::Edge { direction, is_multiline } => {
                let is_break = |unit| is_multiline && set::is_within(&LINE_BREAKS, unit);
                peek(subject, position, direction).is_none_or(is_break)
            }
            Self::WordBoundary => {
                let is_word = |side| peek(subject, position, side).is_some_and(set::is_word);
                is_word(Direction::Backward) != is_word(Direction::Forward)
            }
        }
    }
}

pub fn peek(subject: &[Unit], position: usize, direction: Direction) -> Option<Unit> {
    match direction {
        Direction::Forward => subject.get(position).copied(),
        Direction::Backward => subject[..position].last().copied(),
    }
}
