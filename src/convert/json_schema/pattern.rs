//! Carries over a regular expression. Validators run it with the `u` flag, and MOTLY runs it without.

use std::str::Chars;

use motly_patterns::Pattern;

use crate::languages::motly::schema::pattern_advice::on_foreign_form;

/// Without the flag, a character past U+FFFF is two, and this matches the first.
const HIGH_SURROGATE: &str = r"[\uD800-\uDBFF]";
/// The letters that mean something after a backslash, with the flag or without.
const ESCAPE_LETTERS: &str = "bBcdDfknrsStuvwWx";
const MATCH_EVERYTHING: [&str; 8] = ["", "^", ".*", "^.*", ".*$", "(.*)", r"[\s\S]*", r"^[\s\S]*$"];

pub struct Translation {
    /// It matches all that the original does.
    pub pattern: Pattern,
    /// Whether it also matches any text that has a character past U+FFFF.
    pub is_widened: bool,
}

impl Translation {
    /// What the original says of `subject`, if that is quick to tell.
    pub fn judge(&self, subject: &str) -> Option<bool> {
        let is_match = self.pattern.quick_match(subject)?;
        let may_differ = is_match && subject.chars().any(is_astral);
        if may_differ { None } else { Some(is_match) }
    }
}

pub fn matches_everything(text: &str) -> bool {
    MATCH_EVERYTHING.contains(&text)
}

/// The error says why MOTLY has no pattern for `text`.
pub fn translate(text: &str) -> Result<Translation, String> {
    Pattern::new(text)?;
    let survey = Survey::of(text)?;
    if let Some(advice) = on_foreign_form(text) {
        return Err(advice);
    }
    let is_widened =
        survey.counts_characters || (survey.has_wide_atom && survey.has_back_reference);
    let text = if is_widened { format!("{text}|{HIGH_SURROGATE}") } else { text.to_owned() };
    Ok(Translation { pattern: Pattern::new(&text)?, is_widened })
}

fn is_astral(character: char) -> bool {
    character.len_utf16() == 2
}

/// A part of a pattern that matches one character.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Atom {
    Narrow,
    /// It matches a character past U+FFFF, or without the flag each of its halves.
    Wide,
    /// A range may end here that takes in the halves, and not the character.
    AboveSurrogates,
}

#[derive(Default)]
struct Survey {
    /// Whether it can matter that a character is read as two.
    counts_characters: bool,
    has_wide_atom: bool,
    has_back_reference: bool,
}

const NEEDS_THE_FLAG: &str = "it needs the `u` flag for a character past U+FFFF";

impl Survey {
    fn of(text: &str) -> Result<Self, String> {
        let mut survey = Self::default();
        // For each open group, whether it is a negative lookaround.
        let mut groups: Vec<bool> = Vec::new();
        let mut rest = text.chars();
        while let Some(character) = rest.next() {
            let atom = match character {
                '(' => {
                    groups.push(["?!", "?<!"].iter().any(|it| rest.as_str().starts_with(it)));
                    continue;
                }
                ')' => {
                    groups.pop();
                    continue;
                }
                '.' => Atom::Wide,
                '[' => survey.class(&mut rest)?,
                '\\' => survey.escape(&mut rest)?,
                _ if is_astral(character) && rest.as_str().starts_with(['*', '+', '?', '{']) => {
                    return Err(NEEDS_THE_FLAG.to_owned());
                }
                _ => Atom::Narrow,
            };
            let takes_both_halves =
                rest.as_str().starts_with(['*', '+']) && !groups.contains(&true);
            survey.has_wide_atom |= atom == Atom::Wide;
            survey.counts_characters |=
                atom == Atom::AboveSurrogates || (atom == Atom::Wide && !takes_both_halves);
        }
        Ok(survey)
    }

    /// Reads on from a `[`.
    fn class(&mut self, rest: &mut Chars) -> Result<Atom, String> {
        let mut widest = if rest.as_str().starts_with('^') { Atom::Wide } else { Atom::Narrow };
        while let Some(character) = rest.next() {
            let member = match character {
                ']' => break,
                '\\' => self.escape(rest)?,
                _ if is_astral(character) => return Err(NEEDS_THE_FLAG.to_owned()),
                '\u{e000}'.. => Atom::AboveSurrogates,
                _ => Atom::Narrow,
            };
            widest = widest.max(member);
        }
        Ok(widest)
    }

    /// Reads on from a backslash.
    fn escape(&mut self, rest: &mut Chars) -> Result<Atom, String> {
        let Some(letter) = rest.next() else { return Ok(Atom::Narrow) };
        let is_unknown = letter.is_ascii_alphabetic() && !ESCAPE_LETTERS.contains(letter);
        match letter {
            'p' | 'P' => Err(format!(r"it needs the `u` flag for `\{letter}`")),
            'u' | 'x' if rest.as_str().starts_with('{') => {
                Err(format!(r"it has `\{letter}{{`, which is plain text without flags"))
            }
            'u' => match rest.as_str().get(..4).and_then(|hex| u16::from_str_radix(hex, 16).ok()) {
                Some(0xD800..0xE000) => Err(NEEDS_THE_FLAG.to_owned()),
                Some(0xE000..) => Ok(Atom::AboveSurrogates),
                _ => Ok(Atom::Narrow),
            },
            'D' | 'S' | 'W' => Ok(Atom::Wide),
            '1'..='9' | 'k' => {
                self.has_back_reference = true;
                Ok(Atom::Narrow)
            }
            _ if is_astral(letter) => Err(NEEDS_THE_FLAG.to_owned()),
            _ if is_unknown => Err(format!(r"to JavaScript, `\{letter}` is the letter `{letter}`")),
            _ => Ok(Atom::Narrow),
        }
    }
}
