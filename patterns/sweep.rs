//! Runs an automaton in one pass over the subject for each of its parts.
//!
//! A pass goes against the part's direction, and keeps the states from which its end can be
//! reached. So it learns at once, for every position, whether the part matches from there.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Unit;
use super::automaton::{Automaton, Condition, Part, State, Toll};
use super::position::{Direction, peek};
use super::program::Op;

/// What a pass remembers is dropped when it has grown to about this many states and moves.
const MAX_REMEMBERED: usize = 1_000_000;

/// `None` if it takes more than `max_steps`.
pub fn search(
    automaton: &Automaton,
    code: &[Op],
    subject: &[Unit],
    max_steps: usize,
) -> Option<bool> {
    let mut sweep = Sweep {
        automaton,
        code,
        subject,
        matches: automaton.parts.iter().map(|_| Positions::default()).collect(),
        reached_at: vec![usize::MAX; automaton.links_into.len()],
        steps_left: max_steps,
    };
    for (index, part) in automaton.parts.iter().enumerate().rev() {
        sweep.matches[index] = sweep.pass(part)?;
    }
    Some(sweep.matches[0].0.iter().any(|&bits| bits != 0))
}

/// One bit for each position.
#[derive(Default)]
struct Positions(Vec<u64>);

impl Positions {
    fn insert(&mut self, position: usize) {
        self.0[position / 64] |= 1 << (position % 64);
    }

    fn contains(&self, position: usize) -> bool {
        self.0[position / 64] & (1 << (position % 64)) != 0
    }
}

/// From the set with this number, over a unit, to a position where these conditions hold.
type Move = (usize, Option<Unit>, u64);

/// The sets of states that a pass has met. Most subjects lead through the same few, over and over.
#[derive(Default)]
struct Memory {
    sets: Vec<Rc<[State]>>,
    numbers: FxHashMap<Rc<[State]>, usize>,
    /// The set that each leads to, and whether that holds the part's start.
    moves: FxHashMap<Move, (usize, bool)>,
    size: usize,
}

impl Memory {
    fn number(&mut self, set: Rc<[State]>) -> usize {
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.size += set.len();
            self.sets.push(Rc::clone(set));
            self.sets.len() - 1
        })
    }

    /// Forgets all but one set, and gives its new number.
    fn keep_only(&mut self, number: usize) -> usize {
        let set = Rc::clone(&self.sets[number]);
        *self = Self::default();
        self.number(set)
    }
}

struct Sweep<'s> {
    automaton: &'s Automaton,
    code: &'s [Op],
    subject: &'s [Unit],
    /// For each part that has had its pass, where it matches.
    matches: Vec<Positions>,
    /// For each state, the last position at which it was reached.
    reached_at: Vec<usize>,
    steps_left: usize,
}

impl Sweep<'_> {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }

    fn pass(&mut self, part: &Part) -> Option<Positions> {
        let length = self.subject.len();
        self.spend(length * (1 + part.conditions.len()))?;
        let mut matches = Positions(vec![0; length / 64 + 1]);
        let mut memory = Memory::default();
        let mut current = memory.number(Rc::new([]));
        for passed in 0..=length {
            let position = match part.direction {
                Direction::Forward => length - passed,
                Direction::Backward => passed,
            };
            if memory.size + memory.moves.len() > MAX_REMEMBERED {
                current = memory.keep_only(current);
            }
            let unit = peek(self.subject, position, part.direction);
            let own: Move = (current, unit, self.conditions_at(part, position));
            let (next, is_match) = match memory.moves.get(&own) {
                Some(&known) => known,
                None => {
                    let set = self.states_at(part, position, &memory.sets[current], own)?;
                    let is_match = set.contains(&part.start);
                    let outcome = (memory.number(set.into()), is_match);
                    memory.moves.insert(own, outcome);
                    outcome
                }
            };
            if is_match {
                matches.insert(position);
            }
            current = next;
        }
        Some(matches)
    }

    fn conditions_at(&self, part: &Part, position: usize) -> u64 {
        let mut bits = 0;
        for &index in &part.conditions {
            let holds = match self.automaton.conditions[index] {
                Condition::Assertion(assertion) => assertion.holds(self.subject, position),
                Condition::Look(inner) => self.matches[inner].contains(position),
            };
            bits |= u64::from(holds) << index;
        }
        bits
    }

    /// The states that lead to the part's end from here, given those that do so after the unit.
    fn states_at(
        &mut self,
        part: &Part,
        position: usize,
        after_unit: &[State],
        (_, unit, conditions): Move,
    ) -> Option<Vec<State>> {
        let links_into = &self.automaton.links_into;
        let mut waiting = vec![part.end];
        for &state in after_unit {
            self.spend(links_into[state as usize].len())?;
            for link in &links_into[state as usize] {
                if let (Toll::Unit(op), Some(unit)) = (link.toll, unit)
                    && self.code[op].takes(unit)
                {
                    waiting.push(link.from);
                }
            }
        }
        let mut reached = Vec::new();
        while let Some(state) = waiting.pop() {
            if std::mem::replace(&mut self.reached_at[state as usize], position) == position {
                continue;
            }
            reached.push(state);
            self.spend(1 + links_into[state as usize].len())?;
            for link in &links_into[state as usize] {
                let is_open = match link.toll {
                    Toll::Nothing => true,
                    Toll::Unit(_) => false,
                    Toll::Condition { index, is_negated } => {
                        (conditions & (1 << index) != 0) != is_negated
                    }
                };
                if is_open {
                    waiting.push(link.from);
                }
            }
        }
        reached.sort_unstable();
        Some(reached)
    }
}
