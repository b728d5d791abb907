//! Runs a program by backtracking, and counts its steps.

use std::cmp::Ordering;

use super::Unit;
use super::position::{Direction, peek};
use super::program::{Op, Program, Quantifier, Register, UNBOUNDED};
use super::set::{self, Set};

/// Twelve bytes each. A match that needs more ends like one that runs out of steps.
const MAX_TRAIL: usize = 32_000_000;
const UNSET: u32 = u32::MAX;

/// What a failure goes back through. The limits on patterns and files keep the numbers this narrow.
enum Trail {
    /// The match may resume at `op`, from each position between `first` and `last` in turn.
    Choice {
        op: u16,
        first: u32,
        last: u32,
    },
    Write {
        register: u16,
        old: u32,
    },
}

struct Matcher<'m> {
    subject: &'m [Unit],
    position: usize,
    next_op: usize,
    registers: Vec<u32>,
    trail: Vec<Trail>,
    steps: usize,
}

/// `None` if it takes more than `max_steps`.
pub fn search(program: &Program, subject: &[Unit], max_steps: usize) -> Option<bool> {
    let (registers, trail) = (vec![UNSET; program.registers], Vec::new());
    let mut matcher = Matcher { subject, position: 0, next_op: 0, registers, trail, steps: 0 };
    matcher.offer(0, 0, subject.len());
    while matcher.backtrack() {
        loop {
            let Some(op) = program.code.get(matcher.next_op) else { return Some(true) };
            if matcher.steps > max_steps || matcher.trail.len() > MAX_TRAIL {
                return None;
            }
            matcher.steps += 1;
            matcher.next_op += 1;
            if !matcher.execute(op) {
                break;
            }
        }
    }
    Some(false)
}

impl Matcher<'_> {
    fn execute(&mut self, op: &Op) -> bool {
        let position = self.position as u32;
        match *op {
            Op::One(ref set, direction) => return self.take(direction, |unit| set.contains(unit)),
            Op::Many(ref set, direction, quantifier) => {
                return self.many(set, direction, quantifier);
            }
            Op::Assert { assertion, is_negated } => {
                return assertion.holds(self.subject, self.position) != is_negated;
            }
            Op::Reference { ref groups, direction, ignores_case } => {
                return self.reference(groups, direction, ignores_case);
            }
            Op::Fork(distance) => self.offer(self.next_op + distance, self.position, self.position),
            Op::Skip(distance) => self.next_op += distance,
            Op::SavePosition(register) => self.write(register, position),
            Op::Clear(ref registers) => {
                self.steps += registers.len() / 2;
                registers.clone().for_each(|register| self.write(register, UNSET));
            }
            Op::Loop { turns, quantifier, body } => self.choose_turn(turns, quantifier, body),
            Op::EndTurn { turns, quantifier, body } => {
                let done = self.turns(turns);
                // Only a required turn may match nothing.
                if done >= quantifier.min && self.registers[turns + 1] == position {
                    return false;
                }
                if done < quantifier.min || quantifier.max != UNBOUNDED {
                    self.write(turns, done + 1);
                }
                self.next_op -= body;
                self.choose_turn(turns, quantifier, body);
            }
            Op::StartLook { start, .. } => {
                self.registers[start] = position;
                self.registers[start + 1] = self.trail.len() as u32;
            }
            Op::EndLook(start) => {
                self.position = self.registers[start] as usize;
                let inside = self.registers[start + 1] as usize..;
                self.steps += self.trail.len() - inside.start;
                let is_choice = |entry: &mut Trail| matches!(entry, Trail::Choice { .. });
                self.trail.extract_if(inside, is_choice).for_each(drop);
            }
        }
        true
    }

    fn take(&mut self, direction: Direction, test: impl Fn(Unit) -> bool) -> bool {
        let passes = peek(self.subject, self.position, direction).is_some_and(test);
        if passes {
            self.position = moved(self.position, direction, 1);
        }
        passes
    }

    fn many(&mut self, set: &Set, direction: Direction, quantifier: Quantifier) -> bool {
        let (start, mut count) = (self.position, 0);
        while count < quantifier.max && self.take(direction, |unit| set.contains(unit)) {
            count += 1;
        }
        self.steps += count as usize;
        if count > quantifier.min {
            let longest = moved(start, direction, count - 1);
            self.offer(self.next_op, longest, moved(start, direction, quantifier.min));
        }
        count >= quantifier.min
    }

    fn reference(&mut self, groups: &[Register], direction: Direction, ignores_case: bool) -> bool {
        self.steps += groups.len();
        let mut spans =
            groups.iter().map(|&group| [self.registers[group], self.registers[group + 1]]);
        // A group that has captured nothing stands for the empty string.
        let Some([from, to]) = spans.find(|span| !span.contains(&UNSET)) else { return true };
        let fold = |unit| if ignores_case { set::fold_case(unit) } else { unit };
        let captured = &self.subject[from.min(to) as usize..from.max(to) as usize];
        let take = |&expected: &Unit| {
            self.steps += 1;
            self.take(direction, |unit| fold(unit) == fold(expected))
        };
        match direction {
            Direction::Forward => captured.iter().all(take),
            Direction::Backward => captured.iter().rev().all(take),
        }
    }

    fn turns(&self, register: Register) -> u32 {
        if self.registers[register] == UNSET { 0 } else { self.registers[register] }
    }

    fn choose_turn(&mut self, turns: Register, quantifier: Quantifier, body: usize) {
        let (done, again, leave) = (self.turns(turns), self.next_op, self.next_op + body);
        if done == quantifier.max {
            self.next_op = leave;
        } else if done >= quantifier.min {
            let (now, later) = if quantifier.is_greedy { (again, leave) } else { (leave, again) };
            self.offer(later, self.position, self.position);
            self.next_op = now;
        }
    }

    fn offer(&mut self, op: usize, first: usize, last: usize) {
        self.trail.push(Trail::Choice { op: op as u16, first: first as u32, last: last as u32 });
    }

    fn write(&mut self, register: Register, value: u32) {
        let old = std::mem::replace(&mut self.registers[register], value);
        if old != value {
            self.trail.push(Trail::Write { register: register as u16, old });
        }
    }

    /// Resumes at the latest choice, if there is one.
    fn backtrack(&mut self) -> bool {
        while let Some(entry) = self.trail.last_mut() {
            match entry {
                Trail::Write { register, old } => self.registers[*register as usize] = *old,
                Trail::Choice { op, first, last } => {
                    (self.next_op, self.position) = (*op as usize, *first as usize);
                    match (*first).cmp(last) {
                        Ordering::Less => *first += 1,
                        Ordering::Greater => *first -= 1,
                        Ordering::Equal => drop(self.trail.pop()),
                    }
                    return true;
                }
            }
            self.trail.pop();
        }
        false
    }
}

fn moved(position: usize, direction: Direction, distance: u32) -> usize {
    match direction {
        Direction::Forward => position + distance as usize,
        Direction::Backward => position - distance as usize,
    }
}
