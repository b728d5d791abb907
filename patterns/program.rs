//! The instructions that a pattern becomes, and how groups and quantifiers are made of them.

use std::ops::Range;

use super::Unit;
use super::position::{Assertion, Direction};
use super::set::Set;

pub struct Program {
    pub code: Code,
    pub registers: usize,
}

/// Jumps are relative, so that pieces can be joined as they are.
pub type Code = Vec<Op>;
/// The index of a number that the matcher keeps. Groups, loops and lookarounds own two in a row.
pub type Register = usize;

#[derive(Clone, Copy)]
pub struct Quantifier {
    pub min: u32,
    pub max: u32,
    pub is_greedy: bool,
}

pub const UNBOUNDED: u32 = u32::MAX;

pub enum Op {
    One(Set, Direction),
    /// A greedy loop over one set, which needs no memory for each turn.
    Many(Set, Direction, Quantifier),
    Assert {
        assertion: Assertion,
        is_negated: bool,
    },
    /// Several groups may share a name, and then at most one of them has captured.
    Reference {
        groups: Vec<Register>,
        direction: Direction,
        ignores_case: bool,
    },
    /// Goes on, and on a failure skips this many instructions instead.
    Fork(usize),
    Skip(usize),
    SavePosition(Register),
    Clear(Range<Register>),
    /// Chooses between another turn and skipping the body.
    Loop {
        turns: Register,
        quantifier: Quantifier,
        body: usize,
    },
    EndTurn {
        turns: Register,
        quantifier: Quantifier,
        body: usize,
    },
    StartLook {
        start: Register,
        direction: Direction,
        is_negated: bool,
        body: usize,
    },
    /// Returns to where the lookaround began, and drops the choices made inside it.
    EndLook(Register),
}

impl Op {
    /// How many of the instructions after it are its body.
    pub fn inner_length(&self) -> usize {
        match *self {
            Op::Loop { body, .. } | Op::StartLook { body, .. } => body,
            _ => 0,
        }
    }

    pub fn takes(&self, unit: Unit) -> bool {
        matches!(self, Op::One(set, _) | Op::Many(set, ..) if set.contains(unit))
    }
}

pub fn either(first: Code, second: Code) -> Code {
    let (fork, skip) = (Op::Fork(first.len() + 1), Op::Skip(second.len()));
    [fork].into_iter().chain(first).chain([skip]).chain(second).collect()
}

pub fn capture(body: Code, group: Register) -> Code {
    [Op::SavePosition(group)].into_iter().chain(body).chain([Op::SavePosition(group + 1)]).collect()
}

pub fn look(mut body: Code, direction: Direction, is_negated: bool, start: Register) -> Code {
    body.push(Op::EndLook(start));
    if is_negated {
        // The empty set always fails.
        body.push(Op::One(Set::default(), Direction::Forward));
        body.insert(0, Op::Fork(body.len()));
    }
    body.insert(0, Op::StartLook { start, direction, is_negated, body: body.len() });
    body
}

/// Each turn forgets the `captures` of the one before.
pub fn repeat(
    mut code: Code,
    quantifier: Quantifier,
    turns: Register,
    captures: Range<Register>,
) -> Code {
    if code.is_empty() {
        return code;
    }
    if let ([Op::One(set, direction)], true) = (&mut code[..], quantifier.is_greedy) {
        return vec![Op::Many(std::mem::take(set), *direction, quantifier)];
    }
    if !captures.is_empty() {
        code.insert(0, Op::Clear(captures));
    }
    code.insert(0, Op::SavePosition(turns + 1));
    let body = code.len() + 1;
    let head = [Op::Clear(turns..turns + 1), Op::Loop { turns, quantifier, body }];
    head.into_iter().chain(code).chain([Op::EndTurn { turns, quantifier, body }]).collect()
}
