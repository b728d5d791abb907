//! Splits Malloy text into annotations, line comments and tokens, as Malloy's lexer does.

use super::token::{Kind, Token, statement_keyword};
use crate::engine::Fragment;
use crate::limits::MAX_ANNOTATIONS;
use crate::text::{
    BLANKS, LINE_BREAKS, Span, content_start, line_end, next_line_start, skip_blanks,
};

pub struct Annotation<'s> {
    /// From its `#` to the end of its last line.
    pub span: Span,
    /// `#`, `##`, `#|` or `##|`.
    pub marker: &'s str,
    /// What follows the marker, up to the first white space.
    pub route: &'s str,
    pub content: Fragment,
    pub is_closed: bool,
    /// Annotations with no code between them have the same number.
    pub object: usize,
}

impl Annotation<'_> {
    pub fn is_block(&self) -> bool {
        self.marker.ends_with('|')
    }

    pub fn is_for_model(&self) -> bool {
        self.marker.starts_with("##")
    }

    /// Publisher makes a table for each `#@ preaggregate`, so one does not override another.
    pub fn is_read_alone(&self) -> bool {
        self.route == "@" && self.content.text.trim_start().starts_with("preaggregate")
    }

    /// The marker and the route.
    pub fn prefix_span(&self) -> Span {
        Span::sized(self.span.start(), self.marker.len() + self.route.len())
    }

    pub fn marker_span(&self) -> Span {
        Span::sized(self.span.start(), self.marker.len())
    }

    /// All of its first line after the marker.
    pub fn line<'t>(&self, text: &'t str) -> &'t str {
        &text[self.marker_span().end()..line_end(text, self.span.start())]
    }
}

#[derive(Default)]
pub struct Scan<'s> {
    pub annotations: Vec<Annotation<'s>>,
    /// The `//` and `--` comments.
    pub comments: Vec<Span>,
    pub tokens: Vec<Token>,
    object: usize,
}

impl Scan<'_> {
    /// The index of the annotation that holds the offset, or ends at it.
    pub fn annotation_at(&self, offset: usize) -> Option<usize> {
        let index = self.annotations.partition_point(|it| it.span.end() < offset);
        (self.annotations.get(index)?.span.start() <= offset).then_some(index)
    }

    /// The tokens that start before the offset.
    pub fn tokens_before(&self, offset: usize) -> &[Token] {
        &self.tokens[..self.tokens.partition_point(|token| token.span.start() < offset)]
    }
}

/// It ends at the first annotation that is past the limit.
pub fn scan<'s>(text: &'s str, regions: &[Span]) -> Scan<'s> {
    let mut scan = Scan::default();
    for code in regions {
        scan.object += 1;
        Scanner {
            text: &text[..code.end()],
            at: code.start(),
            scan: &mut scan,
            open_code: Vec::new(),
            unclosed: Vec::new(),
        }
        .code();
        scan.tokens.push(Token { kind: Kind::End, span: Span::empty(code.end()) });
    }
    scan
}

/// Among `givens`, Publisher takes `f'West'` for a string. A blank for the `f` moves no offset.
fn blank_filter_prefixes(tags: &mut String) {
    let Some(givens) = tags.find("givens") else { return };
    let is_prefix = |&at: &usize| {
        at > givens
            && tags[at + 1..].starts_with(['\'', '"'])
            && tags[..at].trim_end().ends_with(['=', '[', ','])
    };
    let prefixes: Vec<usize> =
        tags.match_indices('f').map(|(at, _)| at).filter(is_prefix).collect();
    prefixes.into_iter().for_each(|at| tags.replace_range(at..=at, " "));
}

struct Scanner<'s, 'r> {
    text: &'s str,
    at: usize,
    scan: &'r mut Scan<'s>,
    /// For each `%{` that is open, how many braces are open inside it.
    open_code: Vec<usize>,
    /// Closers that were sought in vain, with how far: no search is repeated.
    unclosed: Vec<(&'static str, usize)>,
}

impl<'s> Scanner<'s, '_> {
    fn rest(&self) -> &'s str {
        &self.text[self.at..]
    }

    fn code(&mut self) {
        while self.scan.annotations.len() <= MAX_ANNOTATIONS
            && let Some(character) = self.rest().chars().next()
        {
            let start = self.at;
            if character.is_whitespace() {
                self.at += character.len_utf8();
            } else if self.rest().starts_with("//") || self.rest().starts_with("--") {
                self.at = line_end(self.text, start);
                self.scan.comments.push(Span::new(start, self.at));
            } else if character == '#' {
                let kind = Kind::Annotation(self.scan.annotations.len());
                self.annotation();
                self.scan.tokens.push(Token { kind, span: Span::new(start, self.at) });
            } else if !self.skip_enclosed("/*", "*/") {
                self.scan.object += 1;
                let kind = self.token(character);
                self.scan.tokens.push(Token { kind, span: Span::new(start, self.at) });
            }
        }
    }

    fn token(&mut self, character: char) -> Kind {
        let word = self.rest().len()
            - self.rest().trim_start_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        if word > 0 {
            return self.word(&self.rest()[..word]);
        }
        if self.rest().starts_with("\"\"\"") {
            self.at += 3;
            self.sql();
            return Kind::Text;
        }
        if ["'", "\"", "`"].into_iter().any(|quote| self.skip_enclosed(quote, quote)) {
            return if character == '`' { Kind::QuotedName } else { Kind::Text };
        }
        if self.rest().starts_with("->") {
            self.at += 2;
            return Kind::Arrow;
        }
        self.at += character.len_utf8();
        match (character, self.open_code.last_mut()) {
            ('{', Some(depth)) => *depth += 1,
            ('}', Some(0)) => {
                self.open_code.pop();
                self.sql();
                return Kind::Text;
            }
            ('}', Some(depth)) => *depth -= 1,
            _ => {}
        }
        Kind::Mark(character)
    }

    /// A word, or the string or keyword that it starts.
    fn word(&mut self, word: &str) -> Kind {
        self.at += word.len();
        let end = self.at;
        match word {
            "f" | "F" => {
                let mut triples = ["'''", "\"\"\"", "```"].into_iter();
                if !triples.any(|quotes| self.skip_enclosed(quotes, quotes)) {
                    self.skip_raw(&["'", "\"", "`"]);
                }
            }
            "s" | "S" => self.skip_raw(&["'", "\""]),
            _ => {}
        }
        if self.at > end {
            return Kind::Text;
        }
        match statement_keyword(word, self.rest()) {
            Some(keyword) => {
                self.at = skip_blanks(self.text, end) + 1;
                Kind::Keyword(keyword)
            }
            None => Kind::Word,
        }
    }

    /// Skips the quoted part of a raw or filter string, which also ends with its line.
    fn skip_raw(&mut self, quotes: &[&'static str]) {
        if let Some(quote) = quotes.iter().find(|quote| self.rest().starts_with(**quote))
            && !self.skip_enclosed(quote, quote)
        {
            self.at = line_end(self.text, self.at);
        }
    }

    /// Skips a string or comment if one starts here and is closed. One quote mark cannot span lines.
    fn skip_enclosed(&mut self, opener: &str, closer: &'static str) -> bool {
        if !self.rest().starts_with(opener)
            || self.unclosed.iter().any(|&(known, until)| known == closer && self.at < until)
        {
            return false;
        }
        let mut characters = self.text[self.at + opener.len()..].chars();
        loop {
            let offset = self.text.len() - characters.as_str().len();
            if characters.as_str().starts_with(closer) {
                self.at = offset + closer.len();
                return true;
            }
            let mut next = characters.next();
            if next == Some('\\') && closer != "*/" {
                next = characters.next();
            }
            if next.is_none_or(|next| closer.len() == 1 && LINE_BREAKS.contains(&next)) {
                self.unclosed.retain(|&(known, _)| known != closer);
                self.unclosed.push((closer, offset));
                return false;
            }
        }
    }

    /// Skips SQL up to its end, or up to a `%{` that opens code again.
    fn sql(&mut self) {
        let mut characters = self.rest().chars();
        loop {
            let rest = characters.as_str();
            if let Some(after) = rest.strip_prefix("\"\"\"").or_else(|| rest.strip_prefix("%{")) {
                self.open_code.extend(rest.starts_with('%').then_some(0));
                self.at = self.text.len() - after.len();
                return;
            }
            match characters.next() {
                Some('\\') => drop(characters.next()),
                Some(_) => {}
                None => return self.at = self.text.len(),
            }
        }
    }

    fn annotation(&mut self) {
        let (text, start) = (self.text, self.at);
        let marker = ["##|", "#|", "##"]
            .into_iter()
            .find(|marker| self.rest().starts_with(marker))
            .unwrap_or("#");
        self.at = line_end(text, start);
        let after_marker = &text[start + marker.len()..self.at];
        let route = after_marker.split(BLANKS).next().unwrap_or_default();
        let first_line = Span::new(start + marker.len() + route.len(), self.at);
        let mut content = Fragment::default();
        content.push(text, first_line);
        let is_closed = !marker.ends_with('|') || self.block_body(start, marker, &mut content);
        if route.is_empty() {
            blank_filter_prefixes(&mut content.text);
        }
        self.scan.annotations.push(Annotation {
            span: Span::new(start, self.at),
            marker,
            route,
            content,
            is_closed,
            object: self.scan.object,
        });
    }

    /// Reads a block's lines, less their common indentation, and says whether it is closed.
    fn block_body(&mut self, opener: usize, marker: &str, content: &mut Fragment) -> bool {
        let text = self.text;
        let column = text[content_start(text)..opener]
            .rsplit(LINE_BREAKS)
            .next()
            .unwrap_or_default()
            .chars()
            .count();
        let closer = if marker == "##|" { "|##" } else { "|#" };
        let mut lines: Vec<Span> = Vec::new();
        let is_closed = loop {
            let start = next_line_start(text, self.at);
            if start == text.len() {
                break false;
            }
            self.at = line_end(text, start);
            let after_closer = text[start..self.at].trim_start_matches(BLANKS).strip_prefix(closer);
            if skip_blanks(text, start) - start == column
                && after_closer.is_some_and(|after| closer == "|##" || !after.starts_with('#'))
            {
                break true;
            }
            lines.push(Span::new(start, self.at));
        };
        let indents = lines
            .iter()
            .filter(|line| !line.of(text).trim().is_empty())
            .map(|line| &text[line.start()..skip_blanks(text, line.start())]);
        let shared = indents
            .reduce(|a, b| &a[..a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count()])
            .unwrap_or_default();
        for line in lines {
            content.push_filler("\n");
            content.push(
                text,
                Span::new(
                    line.start() + if line.of(text).starts_with(shared) { shared.len() } else { 0 },
                    line.end(),
                ),
            );
        }
        is_closed
    }
}
