//! The position in the text, the errors so far, and what may stand between tokens.

use crate::diagnostic::Diagnostic;
use crate::languages::motly::syntax::SYNTAX_ERROR;
use crate::languages::motly::syntax::literal::bare_length;
use crate::limits::{Limit, MAX_NESTING, MAX_NODES, MAX_SYNTAX_ERRORS};
use crate::text::{self, Edit, Span, is_invisible, line_end, skip_blanks};

/// How far a guess may look ahead, which keeps the reading linear.
const LOOKAHEAD_BYTES: usize = 2000;

pub struct Reader<'s> {
    pub text: &'s str,
    pub at: usize,
    pub errors: Vec<Diagnostic>,
    /// Whether a line that is indented no further than an opener's line ends its brackets.
    pub trusts_indentation: bool,
    pub met_unclosed_bracket: bool,
    pub limit_met: Option<Diagnostic>,
    /// The statements and elements so far.
    pub items: usize,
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

pub fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

/// Looks like a space or like nothing, and is not white space to MOTLY.
pub fn is_false_space(character: char) -> bool {
    !is_space(character)
        && (character.is_whitespace() || character.is_control() || is_invisible(character))
}

impl<'s> Reader<'s> {
    pub fn read(text: &'s str, trusts_indentation: bool) -> Self {
        let at = text::content_start(text);
        let mut reader = Reader {
            text,
            at,
            errors: Vec::new(),
            trusts_indentation,
            met_unclosed_bracket: false,
            limit_met: None,
            items: 0,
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

    pub fn report(&mut self, error: Diagnostic) {
        if error.span().start() < self.quiet_until {
            return;
        }
        if self.errors.len() == MAX_SYNTAX_ERRORS {
            self.errors.push(Limit::SyntaxErrors.at(error.span()));
            // The caller may still be using the position, so the loops stop at their next item.
            self.quiet_until = usize::MAX;
            return;
        }
        self.errors.push(if error.rule.is_empty() { error.of_rule(&SYNTAX_ERROR) } else { error });
    }

    pub fn complain(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.report(Diagnostic::new(span, message).with_help(help));
    }

    pub fn stop_at_limit(&mut self, limit: Limit, span: Span) {
        self.limit_met = Some(limit.at(span));
        self.report(limit.at(span));
        self.give_up();
    }

    pub fn count_item(&mut self) {
        if self.quiet_until == usize::MAX {
            self.give_up();
        }
        self.items += 1;
        if self.items > MAX_NODES {
            self.stop_at_limit(Limit::Nodes, self.here());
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
                    self.report(
                        Diagnostic::new(Span::sized(start, 2), "`//` does not start a comment")
                            .suggesting("use a hash", "#"),
                    );
                }
                '/' if self.sees("/*") && self.ahead(start + 2).contains("*/") => {
                    self.at += self.rest()[2..].find("*/").map_or(2, |end| end + 4);
                    self.complain(
                        Span::sized(start, 2),
                        "MOTLY has no block comments",
                        "start each line of the comment with `#`",
                    );
                }
                _ if is_false_space(character) => self.false_space(character),
                _ => break,
            }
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
        self.report(
            Diagnostic::new(span, message)
                .with_help(advice)
                .with_unsafe_fix(advice, [Edit::replace(span, replacement)]),
        );
    }

    /// The end of the well-formed dotted path at `from`, if one starts there.
    pub fn path_end(&self, from: usize) -> Option<usize> {
        let name_end = |at: usize| match self.text[at..].starts_with('`') {
            true => super::strings::closing_quote(self.text, at + 1, "`").ok(),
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
