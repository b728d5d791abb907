//! Mistakes in keys and operators.

use super::SlipKind;
use super::reader::{Reader, is_false_space, is_space};
use super::strings::CURLY_QUOTES;
use crate::diagnostic::Diagnostic;
use crate::languages::motly::syntax::literal::{is_bare_character, spell_name};
use crate::languages::motly::syntax::slips;
use crate::limits::{Limit, MAX_NESTING};
use crate::text::{
    BLANKS, Edit, LINE_BREAKS, Span, clip, code, has_line_break, line_end, skip_blanks, starts_line,
};

pub const SHAPES: &str =
    "a statement is `key = value`, `key { ... }`, `key: { ... }`, `key` or `-key`";

/// Backticks are no fix: they would make a name that differs from the one that it looks like.
fn decomposed_name(span: Span, accent: char) -> Diagnostic {
    Diagnostic::new(span, format!("a bare name cannot hold {}", slips::name_accent(accent)))
        .with_help("type the accented letter as one character, or convert the file to Unicode NFC")
}

impl Reader<'_> {
    /// Always moves forward.
    pub fn statement(&mut self) {
        if self.skip_yaml() || self.eat("-...") {
            return;
        }
        match self.peek() {
            Some('-') => self.deletion(),
            Some('{') => self.keyless_block(),
            Some('[') => self.keyless_array(),
            Some(quote) if quote == '"' || quote == '\'' || CURLY_QUOTES.contains(&quote) => {
                self.quoted_key()
            }
            Some('=' | ':') if self.open_phrase.is_none() => {
                self.complain(
                    self.here(),
                    format!("this {} has no key before it", code(self.here().of(self.text))),
                    SHAPES,
                );
                self.quiet_line();
                self.after_key(self.here());
            }
            _ => {
                let start = self.at;
                if self.key() {
                    self.item.key_end = Some(self.at);
                    self.after_key(self.since(start));
                } else {
                    self.junk();
                }
            }
        }
    }

    /// Reads a key, well formed or clearly meant as one.
    fn key(&mut self) -> bool {
        let start = self.at;
        let path_end = self.path_end(start);
        let ends_key = |c: char| is_space(c) || is_false_space(c) || "=:{}[],;#`\"'".contains(c);
        let word = self.ahead(start).split(ends_key).next().unwrap_or_default();
        let word_end = start + word.len();
        let opens_body = self.operator_follows(word_end)
            || self.text[skip_blanks(self.text, word_end)..].starts_with('{');
        let is_odd = word_end > path_end.unwrap_or(start)
            && !path_end.is_some_and(|end| self.compound_operator_at(end));
        if is_odd && opens_body && !word.ends_with('.') {
            self.at = word_end;
            let culprit = word.chars().find(|&c| !is_bare_character(c) && c != '.').unwrap_or('.');
            if slips::is_combining_accent(culprit) {
                self.report_own(SlipKind::OddKey, decomposed_name(self.since(start), culprit));
                return true;
            }
            let what =
                if culprit == '-' { "a hyphen".to_owned() } else { code(&culprit.to_string()) };
            let error = Diagnostic::new(
                self.since(start),
                format!("a key that holds {what} needs backticks"),
            );
            self.report_own(
                SlipKind::OddKey,
                error.suggesting("put it in backticks", &slips::with_backticks(word)),
            );
            return true;
        }
        if path_end.is_none() && !self.sees("`") {
            return false;
        }
        self.name();
        self.rest_of_path();
        true
    }

    /// Whether `+=` or one of its kind stands at `at`.
    fn compound_operator_at(&self, at: usize) -> bool {
        matches!(self.text.as_bytes()[at..], [b'+' | b'-' | b'*' | b'/' | b'?' | b'|', b'=', ..])
    }

    fn rest_of_path(&mut self) {
        for parts in 1.. {
            let end = self.at;
            let dot = skip_blanks(self.text, end);
            if !self.text[dot..].starts_with('.') {
                return;
            }
            let next = skip_blanks(self.text, dot + 1);
            let name_follows =
                self.text[next..].starts_with(|c: char| c == '`' || is_bare_character(c));
            let is_spaced = next > end + 1;
            if (is_spaced || !name_follows) && self.open_phrase.is_some() {
                return;
            }
            if !name_follows {
                self.at = dot + 1;
                self.complain(
                    Span::sized(dot, 1),
                    "a name must follow this `.`",
                    "finish the path, or remove the dot",
                );
                return self.quiet_line();
            }
            self.at = next;
            if parts == MAX_NESTING {
                return self.stop_at_limit(Limit::PathLength, self.here());
            }
            if is_spaced {
                let span = Span::new(end, next);
                let error = Diagnostic::new(span, "a dotted path cannot hold spaces")
                    .with_help("remove the spaces around the `.`");
                self.report(error.with_unsafe_fix("remove the spaces", [Edit::replace(span, ".")]));
            }
            self.name();
        }
    }

    fn after_key(&mut self, key: Span) {
        let (key_end, phrase) = (self.at, self.open_phrase);
        if self.sees("[") && phrase.is_none() {
            let index = self.ahead(key_end).split_once(']').map_or("", |(index, _)| &index[1..]);
            if index.trim().parse::<u64>().is_ok() {
                self.at += index.len() + 2;
                self.complain(
                    self.since(key_end),
                    "a key cannot hold an array index",
                    "write the whole array: only references take `[n]`",
                );
                self.rest_of_path();
            }
        }
        self.skip_trivia();
        let operator = self.at;
        if phrase.is_some() && self.sees(":") && !self.operator_follows(operator) {
            return self.junk();
        }
        if self.eat(":=") || self.eat("=") {
            self.open_phrase = None;
            self.assigned_value(key, self.since(operator));
        } else if self.compound_operator_at(operator) {
            self.at += 2;
            self.open_phrase = None;
            let span = self.since(operator);
            self.complain(
                span,
                format!("{} is not an operator", code(span.of(self.text))),
                "MOTLY cannot compute or append: write the whole value with `=`, or add properties with `key { ... }`",
            );
            self.assigned_value(key, span);
        } else if self.eat(":") {
            self.open_phrase = None;
            self.after_colon(key, self.since(operator));
        } else if self.sees("{") {
            self.block();
        } else if phrase.is_none()
            && !has_line_break(&self.text[key_end..self.at])
            && self.sees_keyless_value()
        {
            let error = Diagnostic::new(
                self.here(),
                format!("an `=` is missing after {}", code(key.of(self.text))),
            );
            let error =
                error.with_help(format!("write {}", code(&format!("{} = ...", key.of(self.text)))));
            self.report(error.with_unsafe_fix("add `=`", [Edit::insert(key_end, " =")]));
            self.value(false);
            self.optional_block();
        }
    }

    fn sees_keyless_value(&self) -> bool {
        let is_key = |quote: &str| {
            super::reader::closing_quote(self.text, self.at + 1, quote)
                .is_ok_and(|end| self.operator_follows(end))
        };
        match self.peek() {
            Some('"') => !is_key("\""),
            Some('\'') => !is_key("'"),
            next => matches!(next, Some('[' | '@' | '$')) || self.sees("<<<"),
        }
    }

    fn assigned_value(&mut self, key: Span, operator: Span) {
        let name = clip(key.of(self.text), 40);
        if self.sees("=") || self.sees("> ") {
            self.at += 1;
            let span = self.since(operator.start());
            self.report(
                Diagnostic::new(span, format!("{} is not an operator", code(span.of(self.text))))
                    .correcting_to("="),
            );
        }
        if self.hashed_value() {
            return;
        }
        self.skip_trivia();
        let on_later_line = has_line_break(&self.text[operator.end()..self.at]);
        if self.sees("{") {
            if !self.skip_json() {
                let error = Diagnostic::new(
                    operator.to(self.here()),
                    format!("{} takes a value, not a block", code(operator.of(self.text))),
                );
                let help = format!(
                    "write `{name}: {{ ... }}` to replace the properties, or `{name} {{ ... }}` to add to them"
                );
                let start = self.text[..operator.start()].trim_end_matches(BLANKS).len();
                self.report(error.with_help(help).with_unsafe_fix(
                    "use `:`",
                    [Edit::replace(Span::new(start, operator.end()), ":")],
                ));
                self.block();
            }
        } else if self.peek().is_none_or(|c| "}],;".contains(c))
            || (on_later_line && self.key_and_operator_at(self.at))
        {
            let help = format!(
                "write a value: `{name} = \"\"` is an empty string, and `{name} = @none` is no value"
            );
            self.complain(
                operator,
                format!("a value is missing after {}", code(operator.of(self.text))),
                help,
            );
        } else {
            self.value(false);
            self.optional_block();
        }
    }

    /// Reads the `#fff` of `color = #fff` as the value that it was meant to be.
    fn hashed_value(&mut self) -> bool {
        let start = skip_blanks(self.text, self.at);
        if !self.text[start..].starts_with('#') {
            return false;
        }
        let comment = Span::sized(start, line_end(self.ahead(start), 0));
        let next = self.text[comment.end()..].trim_start_matches(is_space);
        let value_follows = next.starts_with(['"', '\'', '[', '@', '$', '<'])
            || next.starts_with(|c: char| c.is_ascii_digit());
        let Some(word) = slips::value_in_comment(self.text, comment, value_follows) else {
            return false;
        };
        self.at = word.end();
        self.unquoted_value(word.start());
        self.optional_block();
        true
    }

    fn after_colon(&mut self, key: Span, colon: Span) {
        self.skip_trivia();
        if self.sees("{") {
            return self.block();
        }
        let name = clip(key.of(self.text), 40);
        if self.sees("=") {
            self.at += 1;
            let span = self.since(colon.start());
            let error = Diagnostic::new(span, "`:=` cannot hold a space");
            self.report(if span.of(self.text).contains('#') {
                error.with_help("write `:=`")
            } else {
                error.correcting_to(":=")
            });
            return self.assigned_value(key, span);
        }
        if self.peek().is_none_or(|c| "}],;".contains(c))
            || (starts_line(self.text, self.at) && self.key_and_operator_at(self.at))
        {
            return self.complain(
                colon,
                "a block must follow `:`",
                format!("write `{name}: {{ ... }}`, or `{name} = value`"),
            );
        }
        let error = Diagnostic::new(colon, "`:` takes a block, not a value").with_help(format!(
            "write `{name} = ...`: unlike YAML and JSON, MOTLY sets a value with `=`"
        ));
        let spaced = if self.text[..colon.start()].ends_with(BLANKS) { "=" } else { " =" };
        self.report(error.with_unsafe_fix("use `=`", [Edit::replace(colon, spaced)]));
        let start = self.at;
        if starts_line(self.text, key.start()) {
            // The rest of a YAML line follows YAML's rules, not ours.
            self.quiet_line();
        }
        self.value(false);
        self.optional_block();
        if self.at > start && self.at < self.quiet_until {
            self.at = self.line_tail(self.at);
        }
    }

    fn deletion(&mut self) {
        let minus = self.here();
        self.at += 1;
        let name = skip_blanks(self.text, self.at);
        let has_name = self.path_end(name).is_some() || self.text[name..].starts_with("...");
        if self.open_phrase.is_some() && (!has_name || name > self.at) {
            self.at = minus.start();
            return self.junk();
        }
        if !has_name {
            self.complain(
                minus,
                "a name must follow this `-`",
                "write `-key` to delete a key, or `-...` to delete them all",
            );
            return self.quiet_line();
        }
        if name > self.at {
            let help = "write `-key` to delete a key; a list is an array, `key = [a, b]`, not YAML's dashes";
            self.complain(
                Span::new(minus.start(), name),
                "no space may follow the `-` of a deletion",
                help,
            );
            self.at = name;
        }
        if self.eat("...") {
            return;
        }
        self.name();
        self.rest_of_path();
        let deletion = self.since(minus.start());
        let next = self.rest().trim_start_matches(is_space);
        if next.starts_with(['=', ':', '{']) {
            if self.open_phrase.is_some() {
                return self.junk();
            }
            self.complain(
                deletion,
                "a deletion takes no value or block",
                "remove the `-` to set the key, or remove what follows it",
            );
            self.after_key(deletion);
        }
    }

    fn quoted_key(&mut self) {
        let start = self.at;
        if self.open_phrase.is_some() && !self.text[..start].ends_with(is_space) {
            return self.junk();
        }
        if self.skip_json_members() {
            return;
        }
        let known_errors = self.errors.found.len();
        self.value(false);
        if self.errors.found.len() > known_errors && !self.operator_follows(self.at) {
            return;
        }
        self.errors.found.truncate(known_errors);
        let key = self.since(start);
        if self.operator_follows(self.at)
            || self.text[skip_blanks(self.text, self.at)..].starts_with('{')
        {
            let name = key
                .of(self.text)
                .trim_matches(|c: char| c == '"' || c == '\'' || CURLY_QUOTES.contains(&c));
            let error = Diagnostic::new(key, "a key cannot be in quotes")
                .labelled("quotes are for values, and backticks for keys");
            self.item.key_end = Some(self.at);
            self.report_own(
                SlipKind::OddKey,
                if name.contains('\\') {
                    error.with_help("use backticks")
                } else {
                    error.correcting_to(&spell_name(name))
                },
            );
            self.after_key(key);
        } else {
            self.complain(
                key,
                "this string has no key",
                "write `key = \"...\"`; several values go in an array, `key = [a, b]`",
            );
        }
    }

    fn keyless_block(&mut self) {
        if !self.skip_json() {
            self.complain(
                self.here(),
                "this block has no key",
                "write `key { ... }`; a file needs no braces around it",
            );
            self.block();
        }
    }

    fn keyless_array(&mut self) {
        if !self.skip_json() && !self.skip_section_header() {
            self.complain(self.here(), "this array has no key", "write `key = [...]`");
            self.array();
        }
    }

    /// Text that starts no statement.
    fn junk(&mut self) {
        let start = self.at;
        let first = self.here();
        if let Some(phrase) = self.open_phrase.take() {
            let line = &self.ahead(start)[..line_end(self.ahead(start), 0)];
            let line = line.split(" #").next().unwrap_or_default();
            let line = if self.closers.is_empty() {
                line
            } else {
                line.trim_end_matches([' ', '\t', ',', '}', ']'])
            };
            self.at = start + line.trim_end_matches(BLANKS).len();
            self.errors.found.pop_if(|slip| slip.finding.span().start() == phrase);
            return self.unquoted_value(phrase);
        }
        self.at = self.line_tail(start).max(first.end());
        if let Some(accent) = first.of(self.text).chars().find(|&c| slips::is_combining_accent(c)) {
            // The accent has no width, so the letter before it is marked too.
            let letter = self.text[..start].chars().next_back().filter(|&c| is_bare_character(c));
            let span = Span::new(start - letter.map_or(0, char::len_utf8), first.end());
            self.report(decomposed_name(span, accent));
            return self.optional_block();
        }
        let help = match first.of(self.text) {
            "." => "a dotted path cannot hold spaces or line breaks",
            "@" | "$" => "a value needs a key: `key = value`",
            ">" if self.text[start..].starts_with(">>>") => {
                "no heredoc is open: `<<<` must end its line, and the first `>>>` line closes it"
            }
            _ => SHAPES,
        };
        let word = self
            .ahead(start)
            .split(|c: char| BLANKS.contains(&c) || LINE_BREAKS.contains(&c))
            .next()
            .unwrap_or_default();
        self.complain(
            first,
            format!("a statement cannot start with {}", code(&clip(word, 20))),
            help,
        );
        self.optional_block();
    }
}
