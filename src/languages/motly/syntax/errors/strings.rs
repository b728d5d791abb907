//! Mistakes in quoted strings, backtick names and heredocs.

use super::reader::{Reader, closing_quote};
use crate::diagnostic::Diagnostic;
use crate::languages::motly::syntax::heredoc::opening_line_length;
use crate::languages::motly::syntax::literal::{self, bare_length, is_bare_character};
use crate::text::{BLANKS, Span, code, line_end};

pub const CURLY_QUOTES: [char; 7] = ['“', '”', '‘', '’', '„', '«', '»'];

impl Reader<'_> {
    /// Reads a bare or backtick name, if one is next.
    pub fn name(&mut self) -> bool {
        let start = self.at;
        if self.sees("`") {
            self.quoted("`");
        } else {
            self.at += bare_length(self.rest());
        }
        self.at > start
    }

    pub fn string(&mut self) {
        let start = self.at;
        let quote =
            ["\"\"\"", "'''", "\""].into_iter().find(|quote| self.sees(quote)).unwrap_or("'");
        if !self.quoted(quote) {
            return;
        }
        let runs_on =
            self.rest().starts_with(|c: char| is_bare_character(c) || quote.starts_with(c));
        let line = || &self.ahead(self.at)[..line_end(self.ahead(self.at), 0)];
        if runs_on && line().contains(&quote[..1]) && !self.key_and_operator_at(self.at) {
            let error = Diagnostic::new(
                Span::new(self.at - quote.len(), self.at),
                "this quote ends the string too early",
            )
            .with_related(Span::sized(start, quote.len()), "the string starts here")
            .with_help("close each string, and write a quote inside a double-quoted one as `\\\"`");
            self.at = self.line_tail(self.at);
            self.report(error);
        }
    }

    /// Reads from an opening quote, and says whether it was closed.
    fn quoted(&mut self, quote: &str) -> bool {
        let opener = Span::sized(self.at, quote.len());
        match closing_quote(self.text, opener.end(), quote) {
            Ok(end) => {
                self.at = end;
                if !quote.starts_with('\'') {
                    self.check_unicode_escapes(self.since(opener.start()));
                }
                true
            }
            Err(stop) => {
                self.unclosed_string(opener, stop);
                false
            }
        }
    }

    fn check_unicode_escapes(&mut self, string: Span) {
        let mut escapes = literal::escapes(string.of(self.text));
        let is_short = |range: &std::ops::Range<usize>| {
            let digits = string.of(self.text)[range.start..].strip_prefix("\\u");
            digits.is_some_and(|digits| {
                digits.bytes().take(4).filter(u8::is_ascii_hexdigit).count() < 4
            })
        };
        if let Some((range, _)) = escapes.find(|(range, _)| is_short(range)) {
            let help = "write `\\u00e9` for a character or `\\\\u` for a backslash; single quotes keep every backslash";
            self.complain(
                Span::sized(string.start() + range.start, 2),
                "`\\u` needs four hexadecimal digits",
                help,
            );
        }
    }

    fn unclosed_string(&mut self, opener: Span, stop: usize) {
        let quote = opener.of(self.text);
        let what = if quote == "`" { "backtick name" } else { "string" };
        let error = Diagnostic::new(opener, format!("this {what} is never closed"));
        if quote.len() == 3 {
            self.report(error.with_help(format!("add the `{quote}` that closes it")));
            return self.give_up();
        }
        let inside = self.text[opener.end()..stop].trim_end_matches([' ', '\t', ',', '}', ']']);
        self.at = opener.end() + inside.len();
        let help = if inside.ends_with(&format!("\\{quote}")) {
            "a backslash pairs with the quote after it, even in single quotes: write `\"...\\\\\"`"
                .to_owned()
        } else if let Some(end) = self.closer_on_later_line(stop, quote) {
            self.at = end;
            "a string that spans lines needs triple quotes, `\"\"\"...\"\"\"`, or a heredoc"
                .to_owned()
        } else {
            format!("add the closing {} on this line", code(quote))
        };
        self.report(error.with_help(help));
    }

    /// The end of a lone quote that ends a later line, with no statement on the way there.
    fn closer_on_later_line(&self, from: usize, quote: &str) -> Option<usize> {
        let (between, after) = self.ahead(from).split_once(quote)?;
        let ends_line =
            after[..line_end(after, 0)].trim_matches([' ', '\t', ',', '}', ']']).is_empty();
        (ends_line && !between.contains(['=', '{'])).then_some(from + between.len() + quote.len())
    }

    pub fn backtick_value(&mut self) {
        let start = self.at;
        if self.quoted("`") {
            let quoted =
                literal::quote(&literal::unescape(&self.text[start + 1..self.at - 1], false));
            self.report(
                Diagnostic::new(self.since(start), "backticks quote keys, not values")
                    .suggesting("use quotes", &quoted),
            );
        }
    }

    pub fn curly_string(&mut self) {
        let opener = self.here();
        let line = &self.ahead(opener.end())[..line_end(self.ahead(opener.end()), 0)];
        let closers: &[char] = if self.sees("‘") || self.sees("’") {
            &['’', '‘', '\'']
        } else {
            &['”', '“', '»', '«', '"']
        };
        let message = "curly quotes do not make a string";
        match line.match_indices(closers).next() {
            Some((length, closer)) => {
                self.at = opener.end() + length + closer.len();
                let error = Diagnostic::new(self.since(opener.start()), message);
                self.report(
                    error.suggesting("use straight quotes", &literal::quote(&line[..length])),
                );
            }
            None => {
                self.at = self.line_tail(opener.end());
                self.complain(opener, message, "use straight quotes: `\"...\"`");
            }
        }
    }

    pub fn heredoc(&mut self) {
        let opener = Span::sized(self.at, 3);
        self.at = opener.end();
        let error = Diagnostic::new(opener, "this heredoc is never closed");
        if opening_line_length(self.rest()).is_none() {
            if let Some(end) = self.rest().find(">>>") {
                self.at += end + 3;
                return;
            }
            self.report(error.with_help("add `>>>`; a heredoc has no tag after `<<<`"));
            return self.give_up();
        }
        let mut crowded_closer: Option<Span> = None;
        let mut line_start = self.at;
        for line in self.rest().split_inclusive('\n') {
            let content = line.trim_end_matches('\n');
            let content = content.strip_suffix('\r').unwrap_or(content).trim_end_matches(BLANKS);
            if content.trim_start_matches(BLANKS) == ">>>" {
                self.at = line_start + content.len();
                return;
            }
            crowded_closer = crowded_closer
                .or_else(|| line.find(">>>").map(|column| Span::sized(line_start + column, 3)));
            line_start += line.len();
        }
        let error = error.with_help(
            "close it with `>>>` on a line of its own; a comma or comment goes on the next line",
        );
        match crowded_closer {
            Some(closer) => {
                self.at = closer.end();
                self.report(
                    error.with_related(
                        closer,
                        "this does not close it, because its line holds more",
                    ),
                );
            }
            None => {
                self.report(error);
                self.give_up();
            }
        }
    }
}
