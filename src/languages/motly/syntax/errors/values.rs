//! Mistakes in bare values, constants, dates and references.

use super::reader::{Reader, is_false_space, is_space};
use super::strings::CURLY_QUOTES;
use crate::diagnostic::Diagnostic;
use crate::languages::motly::syntax::literal::{
    self, bare_length, is_bare, is_bare_character, is_number,
};

use crate::limits::{Limit, MAX_NESTING};
use crate::text::{Span, code, nearest, skip_blanks};

fn is_plain(word: &str) -> bool {
    is_bare(word) || is_number(word)
}

impl Reader<'_> {
    /// Always moves forward, unless the text has ended.
    pub fn value(&mut self, in_array: bool) {
        match self.peek() {
            None => {}
            Some('[') => self.array(),
            Some('"' | '\'') => self.string(),
            Some('`') => self.backtick_value(),
            Some('<') if self.sees("<<<") => self.heredoc(),
            Some('@') => self.constant(),
            Some('$') => self.reference(),
            Some(quote) if CURLY_QUOTES.contains(&quote) => self.curly_string(),
            Some(_) => self.bare_value(in_array),
        }
    }

    /// The end of what the author would see as one word.
    fn word_end(&self, start: usize) -> usize {
        let rest = &self.text[start..];
        let mut open_brackets: usize = 0;
        for (offset, character) in rest.char_indices().skip(1) {
            let is_plain_so_far = || {
                is_plain(&rest[..offset])
                    || (rest.starts_with('@') && !rest[..offset].ends_with(':'))
            };
            let ends = match character {
                _ if is_space(character) || is_false_space(character) => true,
                '{' | '#' | '`' | '/' | ';' if offset < 200 && is_plain_so_far() => {
                    character != '/' || rest[offset..].starts_with("//")
                }
                '[' | '{' => {
                    open_brackets += 1;
                    false
                }
                ']' | '}' if open_brackets > 0 => {
                    open_brackets -= 1;
                    false
                }
                ';' => rest[offset + 1..].chars().next().is_none_or(is_space),
                _ => matches!(character, ',' | ']' | '}'),
            };
            if ends {
                return start + offset;
            }
        }
        self.text.len()
    }

    fn bare_value(&mut self, in_array: bool) {
        let start = self.at;
        self.at = self.word_end(start);
        if !in_array {
            self.open_phrase = Some(start);
        }
        if is_plain(self.since(start).of(self.text)) {
            return;
        }
        // Quoting only the first of several words would turn the others into flags.
        while !in_array && self.sees(" ") && self.text[self.at + 1..].starts_with(is_bare_character)
        {
            let end = self.word_end(self.at + 1);
            if self.key_and_operator_at(self.at + 1)
                || self.text[skip_blanks(self.text, end)..].starts_with(['{', '='])
            {
                break;
            }
            self.at = end;
        }
        self.unquoted_value(start);
    }

    fn constant(&mut self) {
        let start = self.at;
        if self.eat("@env.") {
            if self.name() {
                self.run_on_name(start + "@env.".len(), &['-', '.']);
            } else {
                self.complain(
                    self.since(start),
                    "a name must follow `@env.`",
                    "write `@env.NAME`, with no space",
                );
            }
            return;
        }
        self.at = self.word_end(start);
        let span = self.since(start);
        let word = &span.of(self.text)[1..];
        if matches!(word, "true" | "false" | "none") {
            return;
        }
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            return self.date(start);
        }
        let lower = word.to_lowercase();
        let meant = match lower.as_str() {
            "true" | "yes" | "on" => Some("true"),
            "false" | "no" | "off" => Some("false"),
            "none" | "null" | "nil" | "undefined" => Some("none"),
            _ => nearest(&lower, ["true", "false", "none"]),
        };
        let error =
            Diagnostic::new(span, format!("{} is not a constant", code(span.of(self.text))));
        let help = format!(
            "`@` starts `@true`, `@false`, `@none`, `@env.NAME` or a date; for a string, write {}",
            code(&literal::quote(span.of(self.text)))
        );
        self.report(error.with_help(help).did_you_mean(meant.map(|meant| format!("@{meant}"))));
    }

    fn date(&mut self, start: usize) {
        let day = &self.text[start + 1..self.at];
        let help = "write `@YYYY-MM-DD`, or with a time `@YYYY-MM-DDTHH:MM:SSZ`; the seconds and the zone are optional";
        if literal::date_parts(day).is_none() {
            return self.complain(
                self.since(start),
                format!("{} is not a date", code(self.since(start).of(self.text))),
                help,
            );
        }
        if self.rest().get(..6).is_some_and(|time| literal::has_shape(time, " 99:99")) {
            let space = self.here();
            self.at = self.word_end(self.at + 1);
            self.report(Diagnostic::new(space, "a date cannot hold a space").correcting_to("T"));
        }
    }

    fn reference(&mut self) {
        let start = self.at;
        self.at += 1;
        while self.eat("^") {}
        let is_relative = self.at > start + 1;
        let mut needs_name = !is_relative || self.eat(".");
        for _ in 0..MAX_NESTING {
            let name = self.at;
            if !self.name() {
                if needs_name {
                    self.nameless_reference(start);
                }
                return;
            }
            self.run_on_name(name, &['-', '/']);
            if self.sees("[") && !self.index() {
                return;
            }
            if self.sees("[") {
                let help = "give the inner array a key, or link to it first: `row = $m[0]`";
                self.complain(self.here(), "a reference takes one index after each name", help);
                while self.sees("[") && self.index() {}
            }
            needs_name = self.eat(".");
            if !needs_name {
                return;
            }
        }
        self.stop_at_limit(Limit::PathLength, self.since(start));
    }

    fn nameless_reference(&mut self, start: usize) {
        if self.at == start + 1 && self.sees("{") {
            self.at = self.word_end(start);
            let help = "write `$path` for a reference, `@env.NAME` for an environment value, or quote the text";
            return self.complain(self.since(start), "MOTLY has no `${...}`", help);
        }
        let span = self.since(start);
        let help =
            "write `$key.path` or `$^.key`, with no spaces; quote the text if it is a string";
        self.complain(span, format!("a name must follow {}", code(span.of(self.text))), help);
        self.quiet_line();
    }

    /// Reports a name that goes on past its last bare character, as in `@env.MY-NAME`.
    fn run_on_name(&mut self, start: usize, joiners: &[char]) {
        let end = self.at;
        while self.rest().starts_with(joiners) && bare_length(&self.rest()[1..]) > 0 {
            self.at += 1 + bare_length(&self.rest()[1..]);
        }
        let name = self.since(start).of(self.text);
        if self.at > end {
            let error = Diagnostic::new(
                self.since(start),
                format!("the name {} needs backticks", code(name)),
            );
            self.report(
                error.suggesting(
                    "put it in backticks",
                    &literal::spell_name(&name.replace('`', "")),
                ),
            );
        }
    }

    fn index(&mut self) -> bool {
        let open = self.at;
        self.at += 1;
        self.skip_trivia();
        let digits =
            self.rest().len() - self.rest().trim_start_matches(|c: char| c.is_ascii_digit()).len();
        self.at += digits;
        self.skip_trivia();
        if digits > 0 && self.eat("]") {
            return true;
        }
        let line = self.ahead(open).lines().next().unwrap_or_default();
        self.at = self.at.max(open + line.find(']').map_or(1, |close| close + 1));
        self.complain(
            Span::sized(open, 1),
            "an index is a whole number in brackets",
            "write `[0]` for the first element",
        );
        self.quiet_line();
        false
    }
}
