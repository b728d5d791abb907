//! The position in the text, the errors so far, and what may stand between tokens.

use super::{Slip, SlipKind};
use crate::diagnostic::{Diagnostic, general};
use crate::engine::SyntaxErrors;

use crate::languages::motly::syntax::literal::bare_length;
use crate::languages::motly::syntax::slips;
use crate::limits::{Limit, MAX_NESTING};
use crate::options::Parsing;
use crate::text::{self, Edit, Span, is_invisible, line_end, skip_blanks};

/// How far a guess may look ahead, which keeps the reading linear.
const LOOKAHEAD_BYTES: usize = 2000;

pub struct Reader<'s> {
    pub text: &'s str,
    pub at: usize,
    pub errors: SyntaxErrors<Slip>,
    /// Whether a line that is indented no further than an opener's line ends its brackets.
    pub trusts_indentation: bool,
    pub met_unclosed_bracket: bool,
    pub item: Item,
    /// The white space and comments that were skipped last.
    trivia: Span,
    /// The closers that are due, outermost first.
    pub closers: Vec<char>,
    pub line_indent: usize,
    /// Errors that start before this offset are echoes of an earlier one.
    pub quiet_until: usize,
    /// Lines before this offset are known not to start nested YAML.
    pub no_yaml_until: usize,
    /// The start of a bare value that only words have followed on this line.
    pub open_phrase: Option<usize>,
}

/// How much of the statement or element that is being read has turned up.
#[derive(Default)]
pub struct Item {
    pub key_end: Option<usize>,
    pub block_start: Option<usize>,
}

pub fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

/// Looks like a space or like nothing, and is not white space to MOTLY.
pub fn is_false_space(character: char) -> bool {
    !is_space(character)
        && (character.is_whitespace() || character.is_control() || is_invisible(character))
}

impl<'s> Reader<'s> {
    pub fn read(text: &'s str, parsing: Parsing, trusts_indentation: bool) -> Self {
        let at = text::content_start(text);
        let mut reader = Reader {
            text,
            at,
            errors: SyntaxErrors::new(parsing),
            trusts_indentation,
            met_unclosed_bracket: false,
            item: Item::default(),
            trivia: Span::default(),
            closers: Vec::new(),
            line_indent: skip_blanks(text, at) - at,
            quiet_until: 0,
            no_yaml_until: 0,
            open_phrase: None,
        };
        match text.find('\0') {
            Some(nul) => reader.report(
                Diagnostic::new(Span::sized(nul, 1), "the text holds a NUL character")
                    .with_help("remove it, or write `\\u0000` in a string"),
            ),
            None => reader.document(),
        }
        reader
    }

    pub fn rest(&self) -> &'s str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn sees(&self, prefix: &str) -> bool {
        self.rest().starts_with(prefix)
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let sees = self.sees(prefix);
        if sees {
            self.at += prefix.len();
        }
        sees
    }

    /// The span of the next character.
    pub fn here(&self) -> Span {
        Span::sized(self.at, self.peek().map_or(0, char::len_utf8))
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    /// The text from `from`, as far as a guess may look.
    pub fn ahead(&self, from: usize) -> &'s str {
        let limit = (from + LOOKAHEAD_BYTES).min(self.text.len());
        let end = (from..=limit).rfind(|&end| self.text.is_char_boundary(end)).unwrap_or(from);
        &self.text[from..end]
    }

    /// Reports a slip that spoils the statement or element that it is in.
    pub fn report(&mut self, error: Diagnostic) {
        self.report_slip(SlipKind::Other, None, error);
    }

    /// Reports a slip that spoils no more than the text from its start to here.
    pub fn report_own(&mut self, kind: SlipKind, error: Diagnostic) {
        self.report_slip(kind, Some(self.since(error.span().start())), error);
    }

    pub fn report_slip(&mut self, kind: SlipKind, damage: Option<Span>, error: Diagnostic) {
        if error.span().start() >= self.quiet_until {
            self.errors.report(Slip {
                kind,
                damage,
                finding: error.of_rule(&general::SYNTAX_ERROR),
            });
        }
        if self.errors.has_stopped() {
            // The caller may still be using the position, so the loops stop at their next item.
            self.quiet_until = usize::MAX;
        }
    }

    /// Reports the text from `start` to here as a value that needs quotes.
    pub fn unquoted_value(&mut self, start: usize) {
        self.report_own(
            SlipKind::UnquotedValue,
            slips::unquoted_value(self.text, self.since(start)),
        );
    }

    pub fn complain(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.report(Diagnostic::new(span, message).with_help(help));
    }

    pub fn stop_at_limit(&mut self, limit: Limit, span: Span) {
        self.errors.stop(limit.at(span));
        self.give_up();
    }

    /// Reads one statement or element, and works out how much of it each of its slips spoils.
    pub fn read_item(&mut self, read: impl FnOnce(&mut Self)) {
        let (start, known, outer) =
            (self.at, self.errors.found.len(), std::mem::take(&mut self.item));
        read(self);
        let Item { key_end, block_start } = std::mem::replace(&mut self.item, outer);
        let has_given_up = self.quiet_until == usize::MAX;
        let read_to = if self.trivia.end() == self.at { self.trivia.start() } else { self.at };
        for slip in self.errors.found.iter_mut().skip(known).filter(|slip| slip.damage.is_none()) {
            let at = slip.finding.span().start();
            let from = key_end.filter(|&end| end <= at).unwrap_or(start);
            let block = block_start.filter(|&block| block > from);
            let end = block.unwrap_or(if has_given_up { line_end(self.text, at) } else { read_to });
            slip.damage = Some(Span::new(from, end.max(from)));
            if slip.kind == SlipKind::Other && from == start && block.is_some() {
                slip.kind = SlipKind::OddKey;
            }
        }
        if has_given_up {
            self.give_up();
        }
    }

    /// Stops reading: whatever follows cannot be told from an echo.
    pub fn give_up(&mut self) {
        self.at = self.text.len();
        self.quiet_until = usize::MAX;
    }

    /// Hides further errors up to the end of this line.
    pub fn quiet_line(&mut self) {
        self.quiet_until = self.quiet_until.max(self.at + line_end(self.ahead(self.at), 0));
    }

    /// Where this line's text ends, leaving the brackets and commas at its end to be read.
    pub fn line_tail(&self, from: usize) -> usize {
        let line = &self.ahead(from)[..line_end(self.ahead(from), 0)];
        from + line.trim_end_matches([' ', '\t', ',', '{', '}', ']']).len()
    }

    /// Skips white space and comments, and reports what only looks like them.
    pub fn skip_trivia(&mut self) {
        let first = self.at;
        while let Some(character) = self.peek() {
            let start = self.at;
            match character {
                ' ' | '\t' => self.at += 1,
                '\r' | '\n' => {
                    self.at = skip_blanks(self.text, start + 1);
                    self.line_indent = self.at - start - 1;
                    self.open_phrase = None;
                }
                '#' => self.at = line_end(self.text, start),
                '/' if self.sees("//") => {
                    self.at = line_end(self.text, start);
                    self.report_own(
                        SlipKind::Other,
                        Diagnostic::new(Span::sized(start, 2), "`//` does not start a comment")
                            .suggesting("use a hash", "#"),
                    );
                }
                '/' if self.sees("/*") && self.ahead(start + 2).contains("*/") => {
                    self.at += self.rest()[2..].find("*/").map_or(2, |end| end + 4);
                    let error =
                        Diagnostic::new(Span::sized(start, 2), "MOTLY has no block comments")
                            .with_help("start each line of the comment with `#`");
                    self.report_own(SlipKind::Other, error);
                }
                _ if is_false_space(character) => self.false_space(character),
                _ => break,
            }
        }
        if self.at > first {
            self.trivia = self.since(first);
        }
    }

    fn false_space(&mut self, character: char) {
        let start = self.at;
        self.at = self.text.len() - self.rest().trim_start_matches(is_false_space).len();
        let (what, advice, replacement) = match character {
            '\u{a0}' | '\u{202f}' => ("a no-break space", "type an ordinary space", " "),
            _ if character.is_whitespace() => ("an unusual space", "type an ordinary space", " "),
            _ => ("an invisible character", "remove it", ""),
        };
        let message =
            format!("{what} (U+{:04X}) is not white space in MOTLY", u32::from(character));
        let span = self.since(start);
        self.report_own(
            SlipKind::Other,
            Diagnostic::new(span, message)
                .with_help(advice)
                .with_unsafe_fix(advice, [Edit::replace(span, replacement)]),
        );
    }

    /// The end of the well-formed dotted path at `from`, if one starts there.
    pub fn path_end(&self, from: usize) -> Option<usize> {
        let name_end = |at: usize| match self.text[at..].starts_with('`') {
            true => closing_quote(self.text, at + 1, "`").ok(),
            false => Some(at + bare_length(&self.text[at..])).filter(|&end| end > at),
        };
        let next_end =
            |&end: &usize| self.text[end..].starts_with('.').then(|| name_end(end + 1))?;
        std::iter::successors(name_end(from), next_end).take(MAX_NESTING + 2).last()
    }

    /// Whether `=`, `:=` or a `:` that ends a key comes next on the line.
    pub fn operator_follows(&self, from: usize) -> bool {
        let rest = &self.text[skip_blanks(self.text, from)..];
        rest.starts_with('=')
            || rest.strip_prefix(':').is_some_and(|after| {
                after.chars().next().is_none_or(|c| is_space(c) || matches!(c, '{' | '=' | '#'))
            })
    }

    pub fn key_and_operator_at(&self, from: usize) -> bool {
        self.path_end(from).is_some_and(|end| self.operator_follows(end))
    }
}

/// The offset after the `quote` that closes a string, or else where the string breaks off.
pub fn closing_quote(text: &str, from: usize, quote: &str) -> Result<usize, usize> {
    let bytes = text.as_bytes();
    let mut at = from;
    loop {
        match &bytes[at.min(bytes.len())..] {
            [] => return Err(bytes.len()),
            rest if rest.starts_with(quote.as_bytes()) => return Ok(at + quote.len()),
            [b'\r' | b'\n', ..] if quote.len() == 1 => return Err(at),
            [b'\\', b'\r' | b'\n', ..] if quote == "'" => return Err(at + 1),
            [b'\\', b'\r', b'\n', ..] => at += 3,
            [b'\\', ..] => at += 2,
            _ => at += 1,
        }
    }
}
