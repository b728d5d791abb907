//! Turns a pattern into a program. Open groups wait in a list, so nesting takes no stack.

use std::mem;

use super::Encoding;
use super::position::{Assertion, Direction};
use super::program::{self, Code, Op, Program, Register};
use super::reader::{Parsed, Reader};
use super::set::{LINE_BREAKS, Set};

#[derive(Clone, Copy, Default)]
struct Mode {
    direction: Direction,
    ignores_case: bool,
    is_multiline: bool,
    dot_matches_all: bool,
}

#[derive(Default)]
enum Kind {
    #[default]
    Plain,
    Capture,
    Look {
        is_negated: bool,
    },
}

#[derive(Default)]
struct Group {
    kind: Kind,
    mode: Mode,
    captures_before: usize,
    alternatives: Vec<Code>,
    terms: Vec<Code>,
}

impl Group {
    fn end_alternative(&mut self) {
        if self.mode.direction == Direction::Backward {
            self.terms.reverse();
        }
        self.alternatives.push(self.terms.drain(..).flatten().collect());
    }

    fn code(&mut self) -> Code {
        self.end_alternative();
        let backwards = self.alternatives.drain(..).rev();
        backwards.reduce(|later, earlier| program::either(earlier, later)).unwrap_or_default()
    }
}

struct Capture {
    name: Option<String>,
    /// Which alternative it is in, at each level of nesting.
    path: Vec<usize>,
}

struct Parser<'p> {
    reader: Reader<'p>,
    group: Group,
    outer: Vec<Group>,
    captures: Vec<Capture>,
    /// Every capture in the pattern, or none in the first pass.
    all_captures: Vec<Capture>,
    /// Only a back-reference reads what a group captures.
    keeps_captures: bool,
    registers: usize,
}

pub fn parse(text: &str, encoding: Encoding) -> Parsed<Program> {
    let units = encoding.units(text);
    let keeps_captures =
        text.split('\\').skip(1).any(|escape| escape.starts_with(|c| matches!(c, '1'..='9' | 'k')));
    let pass = |all_captures: Vec<Capture>| {
        let (reader, registers) = (Reader { rest: &units, encoding }, 2 * all_captures.len());
        let (group, outer, captures) = Default::default();
        let mut parser =
            Parser { reader, group, outer, captures, all_captures, keeps_captures, registers };
        while !parser.reader.rest.is_empty() {
            parser.advance()?;
        }
        if parser.outer.is_empty() { Ok(parser) } else { Err("a `(` is never closed") }
    };
    // What `\2` and `\k` mean depends on the groups, including those that come later.
    let mut parser = pass(pass(Vec::new())?.captures)?;
    Ok(Program { code: parser.group.code(), registers: parser.registers })
}

impl Parser<'_> {
    fn advance(&mut self) -> Parsed<()> {
        if self.reader.eat("|") {
            self.group.end_alternative();
        } else if self.reader.eat("(") {
            self.open()?;
        } else if self.reader.eat(")") {
            self.close()?;
        } else if self.reader.eat("^") {
            self.push_edge(Direction::Backward);
        } else if self.reader.eat("$") {
            self.push_edge(Direction::Forward);
        } else if self.reader.quantifier().is_some() {
            return Err("a quantifier has nothing to repeat");
        } else {
            let atom = self.atom()?;
            self.push_repeatable(vec![atom], self.captures.len())?;
        }
        Ok(())
    }

    fn push_edge(&mut self, direction: Direction) {
        let assertion = Assertion::Edge { direction, is_multiline: self.group.mode.is_multiline };
        self.group.terms.push(vec![Op::Assert { assertion, is_negated: false }]);
    }

    fn two_registers(&mut self) -> Register {
        self.registers += 2;
        self.registers - 2
    }

    fn push_repeatable(&mut self, mut code: Code, captures_before: usize) -> Parsed<()> {
        if let Some(quantifier) = self.reader.quantifier() {
            if quantifier.min > quantifier.max {
                return Err("a quantifier's minimum is above its maximum");
            }
            let captures = if self.keeps_captures {
                2 * captures_before..2 * self.captures.len()
            } else {
                0..0
            };
            code = program::repeat(code, quantifier, self.two_registers(), captures);
        }
        self.group.terms.push(code);
        Ok(())
    }

    fn atom(&mut self) -> Parsed<Op> {
        let Mode { direction, ignores_case, dot_matches_all, .. } = self.group.mode;
        Ok(if let Some(captures) = self.reference()? {
            let groups = captures.iter().map(|capture| 2 * capture).collect();
            Op::Reference { groups, direction, ignores_case }
        } else if self.reader.eat("\\b") {
            Op::Assert { assertion: Assertion::WordBoundary, is_negated: false }
        } else if self.reader.eat("\\B") {
            Op::Assert { assertion: Assertion::WordBoundary, is_negated: true }
        } else if self.reader.eat(".") {
            let excluded = if dot_matches_all { Vec::new() } else { LINE_BREAKS.to_vec() };
            Op::One(Set::new(excluded, true, false), direction)
        } else {
            Op::One(self.reader.set(ignores_case)?, direction)
        })
    }

    /// The captures that a back-reference here means.
    fn reference(&mut self) -> Parsed<Option<Vec<usize>>> {
        let all = &self.all_captures;
        if all.iter().any(|capture| capture.name.is_some()) && self.reader.eat("\\k") {
            let name =
                Some(self.reader.name().ok_or("`\\k` needs a group's name, as in `\\k<year>`")?);
            let named: Vec<usize> =
                (0..all.len()).filter(|&index| all[index].name == name).collect();
            return if named.is_empty() { Err("`\\k` names no group") } else { Ok(Some(named)) };
        }
        Ok(self.reader.attempt(|ahead| {
            (ahead.eat("\\") && ahead.peek()? != '0').then_some(())?;
            let number = ahead.number(10, 1, usize::MAX)? as usize;
            (number <= all.len()).then(|| vec![number - 1])
        }))
    }

    fn open(&mut self) -> Parsed<()> {
        let (mut mode, captures_before) = (self.group.mode, self.captures.len());
        let looks = ["?=", "?!", "?<=", "?<!"];
        let kind = if let Some(look) = looks.into_iter().find(|look| self.reader.eat(look)) {
            mode.direction =
                if look.contains('<') { Direction::Backward } else { Direction::Forward };
            Kind::Look { is_negated: look.contains('!') }
        } else if !self.reader.eat("?") {
            self.captures.push(Capture { name: None, path: Vec::new() });
            Kind::Capture
        } else if self.reader.peek() == Some('<') {
            self.named_capture()?;
            Kind::Capture
        } else {
            mode = self.modifiers(mode).ok_or("`(?` starts no known kind of group")?;
            Kind::Plain
        };
        let inner = Group { kind, mode, captures_before, ..Group::default() };
        self.outer.push(mem::replace(&mut self.group, inner));
        Ok(())
    }

    fn named_capture(&mut self) -> Parsed<()> {
        let name = Some(self.reader.name().ok_or("a group's name must be an identifier")?);
        let levels = self.outer.iter().chain([&self.group]);
        let path: Vec<usize> = levels.map(|group| group.alternatives.len()).collect();
        let mut namesakes = self.captures.iter().filter(|other| other.name == name);
        if namesakes.any(|other| other.path.starts_with(&path) || path.starts_with(&other.path)) {
            return Err("two groups in one alternative have the same name");
        }
        self.captures.push(Capture { name, path });
        Ok(())
    }

    /// The `i-s:` of `(?i-s:`, or a bare colon.
    fn modifiers(&mut self, mut mode: Mode) -> Option<Mode> {
        let mut seen = String::new();
        while !self.reader.eat(":") {
            let sign = ["i", "m", "s", "-"]
                .into_iter()
                .find(|sign| !seen.contains(sign) && self.reader.eat(sign))?;
            seen.push_str(sign);
            match sign {
                "i" => mode.ignores_case = !seen.contains('-'),
                "m" => mode.is_multiline = !seen.contains('-'),
                "s" => mode.dot_matches_all = !seen.contains('-'),
                _ => {}
            }
        }
        (seen != "-").then_some(mode)
    }

    fn close(&mut self) -> Parsed<()> {
        let outer = self.outer.pop().ok_or("a `)` closes nothing")?;
        let mut inner = mem::replace(&mut self.group, outer);
        let body = inner.code();
        let code = match inner.kind {
            Kind::Capture if self.keeps_captures => {
                program::capture(body, 2 * inner.captures_before)
            }
            Kind::Capture | Kind::Plain => body,
            Kind::Look { is_negated } => {
                program::look(body, inner.mode.direction, is_negated, self.two_registers())
            }
        };
        if matches!(inner.kind, Kind::Look { .. }) && inner.mode.direction == Direction::Backward {
            // A lookahead may be repeated, but not a lookbehind.
            self.group.terms.push(code);
            return Ok(());
        }
        self.push_repeatable(code, inner.captures_before)
    }
}
