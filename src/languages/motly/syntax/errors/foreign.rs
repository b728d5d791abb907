//! Recognises pasted JSON, YAML and TOML, so that each gets one error and not one a line.

use super::reader::closing_quote;
use super::reader::{Reader, is_space};
use crate::languages::motly::syntax::literal::is_bare_character;
use crate::text::{BLANKS, Span, line_end, next_line_start, skip_blanks, starts_line};

const JSON_HELP: &str = "write `key = value` and `key { ... }`, with no quotes around keys, and `@true`, `@false` and `@none`";
const YAML_HELP: &str =
    "write `key = value`, `key { ... }` for nesting, and `key = [a, b]` for a list";

/// What follows the colon, if `line` is a YAML `key: value` or `key:` and no MOTLY.
fn yaml_value(line: &str) -> Option<&str> {
    let (key, value) = line.split_once(':')?;
    let is_key = !key.is_empty() && key.chars().all(|c| is_bare_character(c) || "-./".contains(c));
    let trimmed = value.split(" #").next().unwrap_or_default().trim();
    (is_key && (value.is_empty() || value.starts_with(BLANKS)) && !trimmed.starts_with(['{', '=']))
        .then_some(trimmed)
}

impl Reader<'_> {
    /// The offset after the colon, if `"key":` starts at `at`.
    fn json_key_end(&self, at: usize) -> Option<usize> {
        let end = self.text[at..]
            .starts_with('"')
            .then(|| closing_quote(self.text, at + 1, "\"").ok())??;
        let colon = skip_blanks(self.text, end);
        (self.text[colon..].starts_with(':') && !self.text[colon..].starts_with(":="))
            .then_some(colon + 1)
    }

    /// Skips a JSON object, or an array of them, that starts at the bracket ahead.
    pub fn skip_json(&mut self) -> bool {
        let after =
            |at: usize| self.text.len() - self.text[at + 1..].trim_start_matches(is_space).len();
        let brace = if self.sees("[") { after(self.at) } else { self.at };
        if !self.text[brace..].starts_with('{') || self.json_key_end(after(brace)).is_none() {
            return false;
        }
        let opener = self.here();
        self.at = self.json_value_end(self.at);
        self.complain(opener, "this looks like JSON, not MOTLY", JSON_HELP);
        true
    }

    /// Skips `"key": value` pairs that lack their outer braces.
    pub fn skip_json_members(&mut self) -> bool {
        let start = self.at;
        let Some(first_key_end) = self.json_key_end(start) else { return false };
        let mut next = start;
        while let Some(key_end) = self.json_key_end(next) {
            self.at = self.json_value_end(skip_blanks(self.text, key_end));
            next = self.text.len()
                - self.rest().trim_start_matches(|c: char| is_space(c) || c == ',').len();
        }
        self.complain(
            Span::new(start, first_key_end),
            "a quoted key and a colon look like JSON, not MOTLY",
            JSON_HELP,
        );
        true
    }

    fn json_value_end(&self, start: usize) -> usize {
        let mut depth: usize = 0;
        let mut at = start;
        while let Some(&byte) = self.text.as_bytes().get(at) {
            match byte {
                b'"' => at = closing_quote(self.text, at + 1, "\"").unwrap_or_else(|stop| stop) - 1,
                b'{' | b'[' => depth += 1,
                b'}' | b']' | b',' | b'\n' | b'\r' if depth == 0 => return at,
                b'}' | b']' if depth == 1 => return at + 1,
                b'}' | b']' => depth -= 1,
                _ => {}
            }
            at += 1;
        }
        self.text.len()
    }

    /// Skips lines of YAML that nest or list. A flat `key: value` gets an error of its own.
    pub fn skip_yaml(&mut self) -> bool {
        let start = self.at;
        if start < self.no_yaml_until || !starts_line(self.text, start) {
            return false;
        }
        let (mut next, mut end) = (start, start);
        let (mut is_nested, mut awaits_children, mut items) = (false, false, 0);
        while next < self.text.len() {
            let content = skip_blanks(self.text, next);
            let line = self.text[content..line_end(self.text, content)].trim_end();
            let is_deeper = next > start && content - next > self.line_indent;
            let is_item = line.starts_with("- ");
            let value = yaml_value(line);
            if !line.is_empty() && !line.starts_with('#') {
                let continues =
                    is_deeper && (is_nested || awaits_children) && !line.starts_with(['{', '}']);
                if line != "---" && !is_item && value.is_none() && !continues {
                    break;
                }
                items += usize::from(is_item);
                is_nested |= line == "---"
                    || items > 1
                    || (awaits_children && (is_item || (is_deeper && !line.contains('='))));
                awaits_children =
                    value.is_some_and(|value| value.is_empty() || value.starts_with(['|', '>']));
                end = content + line.len();
            }
            next = next_line_start(self.text, content);
        }
        if !is_nested {
            self.no_yaml_until = end;
            return false;
        }
        self.at = end;
        self.complain(
            Span::new(start, line_end(self.text, start)),
            "this looks like YAML, not MOTLY",
            YAML_HELP,
        );
        true
    }

    pub fn skip_section_header(&mut self) -> bool {
        let line = self.ahead(self.at).lines().next().unwrap_or_default().trim_end();
        let name = line.trim_matches(['[', ']']);
        let is_header = starts_line(self.text, self.at)
            && line.ends_with(']')
            && self.path_end(self.at + line.find(name).unwrap_or(0)).is_some()
            && !name.contains([',', ' ']);
        if is_header {
            let span = Span::sized(self.at, line.len());
            self.at = span.end();
            let help = format!("write {}", crate::text::code(&format!("{name} {{ ... }}")));
            self.complain(span, "this looks like a TOML or INI section, not MOTLY", help);
        }
        is_header
    }
}
