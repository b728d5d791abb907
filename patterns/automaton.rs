//! A program as a graph of states, which needs no backtracking.
//!
//! Without back-references, the order in which the ways through a pattern are tried cannot change
//! whether one of them matches. So all can be followed at once, as `sweep` does.

use std::ops::Range;

use super::Obstacle;
use super::position::{Assertion, Direction};
use super::program::{Op, Quantifier, UNBOUNDED};

/// A counted repeat takes a copy of its body for each turn.
const MAX_STATES: usize = 20_000;
/// The answers at one position are the bits of one number.
const MAX_CONDITIONS: usize = u64::BITS as usize;

pub type State = u32;

#[derive(Default)]
pub struct Automaton {
    /// For each state, the links that lead to it.
    pub links_into: Vec<Vec<Link>>,
    /// The whole pattern, then each lookaround after the part that holds it.
    pub parts: Vec<Part>,
    pub conditions: Vec<Condition>,
}

pub struct Part {
    pub start: State,
    pub end: State,
    pub direction: Direction,
    /// The indexes of those that its links ask about.
    pub conditions: Vec<usize>,
}

pub struct Link {
    pub from: State,
    pub toll: Toll,
}

/// What it takes to follow a link.
#[derive(Clone, Copy)]
pub enum Toll {
    Nothing,
    /// A unit in the set of the instruction at this index.
    Unit(usize),
    Condition {
        index: usize,
        is_negated: bool,
    },
}

/// Something that holds at a position, or does not.
#[derive(Clone, Copy, PartialEq)]
pub enum Condition {
    Assertion(Assertion),
    /// The part with this index matches from there.
    Look(usize),
}

/// What must lie between two states.
#[derive(Clone)]
enum Body {
    Code(Range<usize>),
    Unit(usize),
}

#[derive(Clone, Copy)]
struct Gap {
    from: State,
    to: State,
    part: usize,
}

struct Builder<'c> {
    code: &'c [Op],
    automaton: Automaton,
    /// Nested code waits here, so that nesting takes no stack.
    waiting: Vec<(Range<usize>, Gap)>,
    /// The code of each part. The copies of a repeated lookaround share one.
    part_code: Vec<Range<usize>>,
}

impl Automaton {
    pub fn of(code: &[Op]) -> Result<Self, Obstacle> {
        if code.iter().any(|op| matches!(op, Op::Reference { .. })) {
            return Err(Obstacle::BackReference);
        }
        let (automaton, waiting, part_code) = Default::default();
        let mut builder = Builder { code, automaton, waiting, part_code };
        builder.part(0..code.len(), Direction::Forward)?;
        while let Some((ops, gap)) = builder.waiting.pop() {
            builder.fill(ops, gap)?;
        }
        Ok(builder.automaton)
    }
}

impl Builder<'_> {
    /// The first of `count` new states in a row.
    fn states(&mut self, count: usize) -> Result<State, Obstacle> {
        let first = self.automaton.links_into.len();
        if first + count > MAX_STATES {
            return Err(Obstacle::Size);
        }
        self.automaton.links_into.resize_with(first + count, Vec::new);
        Ok(first as State)
    }

    fn link(&mut self, from: State, to: State, toll: Toll) {
        self.automaton.links_into[to as usize].push(Link { from, toll });
    }

    fn part(&mut self, ops: Range<usize>, direction: Direction) -> Result<usize, Obstacle> {
        if let Some(known) = self.part_code.iter().position(|it| *it == ops) {
            return Ok(known);
        }
        let (start, part) = (self.states(2)?, self.automaton.parts.len());
        let end = start + 1;
        self.automaton.parts.push(Part { start, end, direction, conditions: Vec::new() });
        self.part_code.push(ops.clone());
        self.waiting.push((ops, Gap { from: start, to: end, part }));
        Ok(part)
    }

    /// Gives each instruction a state, and links them.
    fn fill(&mut self, ops: Range<usize>, gap: Gap) -> Result<(), Obstacle> {
        let first = self.states(ops.len() + 1)?;
        let before = |op: usize| first + (op - ops.start) as State;
        self.link(gap.from, before(ops.start), Toll::Nothing);
        self.link(before(ops.end), gap.to, Toll::Nothing);
        let mut at = ops.start;
        while at < ops.end {
            let next = at + 1 + self.code[at].inner_length();
            let own = Gap { from: before(at), to: before(next), ..gap };
            match self.code[at] {
                Op::One(..) => self.place(Body::Unit(at), own),
                Op::Many(_, _, quantifier) => self.repeat(Body::Unit(at), quantifier, own)?,
                Op::Loop { quantifier, .. } => {
                    self.repeat(Body::Code(at + 1..next - 1), quantifier, own)?;
                }
                Op::Assert { assertion, is_negated } => {
                    self.require(Condition::Assertion(assertion), is_negated, own)?;
                }
                Op::StartLook { direction, is_negated, .. } => {
                    // A negated one has an instruction more at each end.
                    let extra = usize::from(is_negated);
                    let part = self.part(at + 1 + extra..next - 1 - extra, direction)?;
                    self.require(Condition::Look(part), is_negated, own)?;
                }
                Op::Fork(distance) => {
                    self.link(own.from, own.to, Toll::Nothing);
                    self.link(own.from, before(next + distance), Toll::Nothing);
                }
                Op::Skip(distance) => self.link(own.from, before(next + distance), Toll::Nothing),
                Op::Reference { .. } => return Err(Obstacle::BackReference),
                Op::SavePosition(_) | Op::Clear(_) | Op::EndTurn { .. } | Op::EndLook(_) => {
                    self.link(own.from, own.to, Toll::Nothing);
                }
            }
            at = next;
        }
        Ok(())
    }

    fn place(&mut self, body: Body, gap: Gap) {
        match body {
            Body::Unit(op) => self.link(gap.from, gap.to, Toll::Unit(op)),
            Body::Code(ops) => self.waiting.push((ops, gap)),
        }
    }

    fn repeat(&mut self, body: Body, quantifier: Quantifier, gap: Gap) -> Result<(), Obstacle> {
        let Quantifier { min, max, .. } = quantifier;
        let copies = if max == UNBOUNDED { min } else { max };
        let mut from = gap.from;
        for turn in 0..copies {
            if turn >= min {
                self.link(from, gap.to, Toll::Nothing);
            }
            let to = self.states(1)?;
            self.place(body.clone(), Gap { from, to, ..gap });
            from = to;
        }
        if max == UNBOUNDED {
            let again = self.states(1)?;
            self.link(from, again, Toll::Nothing);
            self.place(body, Gap { from: again, to: again, ..gap });
            from = again;
        }
        self.link(from, gap.to, Toll::Nothing);
        Ok(())
    }

    fn require(
        &mut self,
        condition: Condition,
        is_negated: bool,
        gap: Gap,
    ) -> Result<(), Obstacle> {
        let index = index_in(&mut self.automaton.conditions, condition);
        if index == MAX_CONDITIONS {
            return Err(Obstacle::Size);
        }
        index_in(&mut self.automaton.parts[gap.part].conditions, index);
        self.link(gap.from, gap.to, Toll::Condition { index, is_negated });
        Ok(())
    }
}

/// Adds the item if it is new.
fn index_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|it| *it == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}
