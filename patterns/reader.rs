//! Reads the parts of a pattern that do not nest: escapes, classes, quantifiers and names.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::program::{Quantifier, UNBOUNDED};
use super::set::{self, Ranges, Set};
use super::{Encoding, Unit};

pub type Parsed<T> = Result<T, &'static str>;

/// JavaScript's names go by Unicode's ID properties, which have these beyond the XID ones.
const OTHER_LETTERS: &str = "\u{37A}\u{E33}\u{EB3}\u{309B}\u{309C}\u{FC5E}\u{FC5F}\u{FC60}\u{FC61}\
    \u{FC62}\u{FC63}\u{FDFA}\u{FDFB}\u{FE70}\u{FE72}\u{FE74}\u{FE76}\u{FE78}\u{FE7A}\u{FE7C}\
    \u{FE7E}\u{FF9E}\u{FF9F}";

pub enum Member {
    Range(Unit, Unit),
    Shorthand(Ranges),
}

#[derive(Clone, Copy)]
pub struct Reader<'p> {
    pub rest: &'p [Unit],
    pub encoding: Encoding,
}

impl Reader<'_> {
    pub fn peek(&self) -> Option<char> {
        self.rest.first().map(|&unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    fn next(&mut self) -> Option<Unit> {
        self.rest.split_off_first().copied()
    }

    /// Reads nothing unless `read` succeeds.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.attempt(|ahead| text.chars().all(|c| ahead.next() == Some(c.into())).then_some(()))
            .is_some()
    }

    /// A number of at least `least` digits, and as many as `most`.
    pub fn number(&mut self, radix: u32, least: usize, most: usize) -> Option<u32> {
        let digits = self.rest.iter().map_while(|&unit| char::from_u32(unit)?.to_digit(radix));
        let digits: Vec<u32> = digits.take(most).collect();
        (digits.len() >= least).then(|| {
            self.rest = &self.rest[digits.len()..];
            digits
                .iter()
                .fold(0, |sum: u32, &digit| sum.saturating_mul(radix).saturating_add(digit))
        })
    }

    pub fn quantifier(&mut self) -> Option<Quantifier> {
        let (min, max) = self.attempt(|ahead| match char::from_u32(ahead.next()?)? {
            '*' => Some((0, UNBOUNDED)),
            '+' => Some((1, UNBOUNDED)),
            '?' => Some((0, 1)),
            '{' => {
                let min = ahead.number(10, 1, usize::MAX)?;
                let max = if ahead.eat(",") { ahead.number(10, 1, usize::MAX) } else { Some(min) };
                ahead.eat("}").then_some((min, max.unwrap_or(UNBOUNDED)))
            }
            _ => None,
        })?;
        Some(Quantifier { min, max, is_greedy: !self.eat("?") })
    }

    /// A group's name in its angle brackets.
    pub fn name(&mut self) -> Option<String> {
        self.eat("<").then_some(())?;
        let mut units = Vec::new();
        while !self.eat(">") {
            let unit = if self.eat("\\u") { self.code_point() } else { self.next() }?;
            match char::from_u32(unit) {
                Some(whole) => units.extend_from_slice(whole.encode_utf16(&mut [0; 2])),
                None => units.push(u16::try_from(unit).ok()?),
            }
        }
        let name = String::from_utf16(&units).ok()?;
        let is_start = |c| is_xid_start(c) || c == '$' || c == '_' || OTHER_LETTERS.contains(c);
        let is_valid =
            name.starts_with(is_start) && name.chars().all(|c| is_start(c) || is_xid_continue(c));
        is_valid.then_some(name)
    }

    /// What follows `\u` where a whole character is meant.
    fn code_point(&mut self) -> Option<Unit> {
        if self.eat("{") {
            return self
                .number(16, 1, usize::MAX)
                .filter(|&point| point <= 0x10FFFF && self.eat("}"));
        }
        let first = self.number(16, 4, 4)?;
        let pair = self.attempt(|ahead| {
            let second = ahead.eat("\\u").then(|| ahead.number(16, 4, 4))??;
            let whole = char::decode_utf16([first as u16, second as u16]).next()?.ok()?;
            (whole.len_utf16() == 2).then_some(whole.into())
        });
        Some(pair.unwrap_or(first))
    }

    /// A class, an escape or a plain character.
    pub fn set(&mut self, ignores_case: bool) -> Parsed<Set> {
        let is_class = self.eat("[");
        let is_negated = is_class && self.eat("^");
        let members = if is_class { self.class()? } else { vec![self.member(false)?] };
        let mut ranges = Ranges::new();
        for member in members {
            match member {
                Member::Shorthand(more) => ranges.extend(more),
                Member::Range(first, last) => {
                    ranges.push((first, last));
                    if ignores_case {
                        let capitals = (first..=last.min(0xFFFF)).map(set::fold_case);
                        let outside = capitals.filter(|capital| !(first..=last).contains(capital));
                        ranges.extend(outside.map(|capital| (capital, capital)));
                    }
                }
            }
        }
        Ok(Set::new(ranges, is_negated, ignores_case))
    }

    fn class(&mut self) -> Parsed<Vec<Member>> {
        let mut members = Vec::new();
        while !self.eat("]") {
            let first = self.member(true)?;
            if self.rest.get(1) == Some(&']'.into()) || !self.eat("-") {
                members.push(first);
                continue;
            }
            match (first, self.member(true)?) {
                (Member::Range(first, _), Member::Range(last, _)) if first > last => {
                    return Err("a range in a class ends before it starts");
                }
                (Member::Range(first, _), Member::Range(last, _)) => {
                    members.push(Member::Range(first, last));
                }
                (first, last) => {
                    members.extend([first, Member::Range('-'.into(), '-'.into()), last])
                }
            }
        }
        Ok(members)
    }

    fn member(&mut self, is_in_class: bool) -> Parsed<Member> {
        if !self.eat("\\") {
            return self
                .next()
                .map(|unit| Member::Range(unit, unit))
                .ok_or("a `[` is never closed");
        }
        let letter = self.peek().ok_or("it ends in a backslash")?;
        if let Some(ranges) = set::shorthand(letter) {
            self.next();
            return Ok(Member::Shorthand(ranges));
        }
        let unit = match self.attempt(|ahead| ahead.escape(letter, is_in_class)) {
            Some(unit) => unit,
            // An unfinished `\c` is a backslash, then a `c`.
            None if letter == 'c' => '\\'.into(),
            None => self.next().unwrap_or_default(),
        };
        Ok(Member::Range(unit, unit))
    }

    /// The meaning of the escape that starts at `letter`, if it has one.
    fn escape(&mut self, letter: char, is_in_class: bool) -> Option<Unit> {
        if letter.is_digit(8) {
            return self.number(8, 1, if letter < '4' { 3 } else { 2 });
        }
        self.next();
        match letter {
            'b' => Some(0x08),
            't' => Some(0x09),
            'n' => Some(0x0A),
            'v' => Some(0x0B),
            'f' => Some(0x0C),
            'r' => Some(0x0D),
            'x' => self.number(16, 2, 2),
            'u' if self.encoding == Encoding::Utf16 => self.number(16, 4, 4),
            'u' => self.code_point(),
            'c' => {
                let is_control = self.peek()?.is_ascii_alphabetic();
                let unit = self.next()?;
                (is_control || is_in_class && set::is_word(unit)).then_some(unit % 32)
            }
            _ => None,
        }
    }
}
