//! JavaScript regular expressions without flags, matched within a limit of steps.
//!
//! No crate does both. `regress` cannot be stopped once it runs. `regex-automata` has no
//! lookaround or back-references. `fancy-regex` has its own rules for captures and lookbehind, and
//! like `regex-automata` would still need a parser for JavaScript's syntax in front of it.
//!
//! Backtracking is the quickest for most subjects, so it gets a few steps first. After that, a
//! pattern without back-references runs as an automaton, whose time grows only as the subject does.
//!
//! So that schemas that motly has accepted keep working, a few patterns that JavaScript refuses are
//! let in: a repeated `\b`, `[\k]` beside named groups, one name in two separate choices, and
//! those that are valid only by whole characters, such as `[😀-😎]`.

mod automaton;
mod parse;
mod position;
mod program;
mod reader;
mod run;
mod set;
mod sweep;

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use automaton::Automaton;
use program::Program;

const MAX_PATTERN_BYTES: usize = 4096;
const MAX_STEPS: usize = 200_000_000;
/// Granted on top of the limit, so that a plain pattern can read a subject of any length.
const STEPS_PER_UNIT: usize = 50;
/// What backtracking gets before the automaton takes over.
const QUICK_STEPS_PER_UNIT: usize = 10;

/// A UTF-16 code unit, or a code point under [`Encoding::CodePoints`].
type Unit = u32;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Utf16,
    /// For a pattern that is valid only by whole characters, such as `[😀-😎]`.
    CodePoints,
}

impl Encoding {
    fn units(self, text: &str) -> Vec<Unit> {
        match self {
            Self::Utf16 => text.encode_utf16().map(Unit::from).collect(),
            Self::CodePoints => text.chars().map(Unit::from).collect(),
        }
    }
}

/// A match that reached the limit, and so has no answer.
#[derive(Debug, thiserror::Error)]
#[error("it takes more than the limit of {} million steps", MAX_STEPS / 1_000_000)]
pub struct TooSlow;

/// What keeps a pattern from matching every subject within the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// It has one, so it can only backtrack.
    BackReference,
    /// Its counts, or the number of its lookarounds, make it very large.
    Size,
}

/// The patterns that have hit the limit in one validation. Each goes on with only its steps per
/// unit, so it pays for the limit once and still judges the easy values.
#[derive(Default)]
pub struct SlowPatterns<'p>(FxHashSet<&'p str>);

/// A compiled regular expression.
pub struct Pattern {
    /// As it was written.
    pub text: String,
    encoding: Encoding,
    program: Program,
    automaton: OnceLock<Result<Automaton, Obstacle>>,
}

impl Pattern {
    /// The error says why `text` is no regular expression.
    pub fn new(text: &str) -> Result<Self, String> {
        if text.len() > MAX_PATTERN_BYTES {
            return Err(format!("it is longer than the limit of {MAX_PATTERN_BYTES} bytes"));
        }
        let read = |encoding| {
            let program = parse::parse(text, encoding)?;
            Ok(Self { text: text.to_owned(), encoding, program, automaton: OnceLock::new() })
        };
        read(Encoding::Utf16).or_else(|_: &str| read(Encoding::CodePoints)).map_err(str::to_owned)
    }

    /// What `new RegExp(text).test(subject)` gives.
    pub fn is_match<'p>(
        &'p self,
        subject: &str,
        slow: &mut SlowPatterns<'p>,
    ) -> Result<bool, TooSlow> {
        let limit = if slow.0.contains(self.text.as_str()) { 0 } else { MAX_STEPS };
        let answer = self.search(subject, limit);
        if answer.is_none() {
            slow.0.insert(&self.text);
        }
        answer.ok_or(TooSlow)
    }

    /// The answer of [`Self::is_match`], if it takes only a few steps for each character.
    pub fn quick_match(&self, subject: &str) -> Option<bool> {
        self.search(subject, 0)
    }

    fn search(&self, subject: &str, limit: usize) -> Option<bool> {
        let subject = self.encoding.units(subject);
        let units = subject.len() + self.text.len();
        let steps = limit + STEPS_PER_UNIT * units;
        let backtrack = |steps| run::search(&self.program, &subject, steps);
        let sweep = || {
            let automaton = self.automaton().as_ref().ok()?;
            sweep::search(automaton, &self.program.code, &subject, steps)
        };
        backtrack(QUICK_STEPS_PER_UNIT * units).or_else(sweep).or_else(|| backtrack(steps))
    }

    /// Why a match was [`TooSlow`].
    pub fn obstacle(&self) -> Obstacle {
        self.automaton().as_ref().err().copied().unwrap_or(Obstacle::Size)
    }

    fn automaton(&self) -> &Result<Automaton, Obstacle> {
        self.automaton.get_or_init(|| Automaton::of(&self.program.code))
    }
}
