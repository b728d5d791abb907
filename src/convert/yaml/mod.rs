//! Reads YAML 1.2 by its core schema, with the merge keys of 1.1.

mod closers;
mod documents;

use rustc_hash::FxHashMap;
use saphyr_parser::{Event, Parser, ScalarStyle, StrInput, Tag};

use super::{Origin, add_number, insert_or_replace, syntax_error};
use crate::engine::data::{self, Built, Comment, Data, Member, Members, NodeId, Value};
use crate::languages::motly::rules::circular_reference;
use crate::limits::{Limit, MAX_KEY_BYTES, MAX_NESTING};
use crate::text::{Span, line_end, line_start};
use closers::Indented;
pub use documents::Document;

const CORE_TAGS: [&str; 7] = ["str", "int", "float", "bool", "null", "seq", "map"];
/// A merged member takes about as much memory as this many nodes, beside its own.
const MERGED_MEMBER_WEIGHT: usize = 2;

pub fn read(text: &str, origin: Origin) -> Built<Data> {
    let indented = Indented::of(text);
    let mut reader = Reader::new(text, &indented, origin);
    let (mut documents, mut empty_ones) = (Vec::new(), Vec::new());
    let mut start = Span::default();
    loop {
        match reader.next()? {
            (Event::StreamEnd, _) => break,
            (Event::StreamStart | Event::DocumentEnd, _) => {}
            (Event::DocumentStart(_), span) => start = span,
            (event, _) if is_absent(&event) => empty_ones.push(start),
            (event, span) => {
                // A last `---` only ends the file, but one before this document shifts its index.
                let loss = "this document is empty, so it is dropped";
                reader.data.losses.extend(empty_ones.drain(..).map(|span| (span, loss)));
                documents.push(reader.node(event, span, 0)?);
            }
        }
    }
    reader.read_comments(text.len());
    let mut data = reader.data;
    match documents[..] {
        [] => _ = data.add(origin.span(0..0), Value::map(Members::new()))?,
        [_] => {}
        [_, second, ..] => {
            let loss = "a MOTLY file is one document, so these are written as a list";
            data.losses.push((Span::empty(data[second].span.start()), loss));
            data.add(origin.span(0..0), Value::List(documents))?;
        }
    }
    Ok(data)
}

/// Whether the event stands for a value of which nothing is written.
fn is_absent(event: &Event) -> bool {
    matches!(event, Event::Scalar(text, ScalarStyle::Plain, 0, None) if text.is_empty())
}

/// What a copy from a web page brings along, and the parser names only by its effect.
fn pasted_cause(text: &str, error: usize) -> Option<(usize, &'static str)> {
    if text[error..].starts_with("```") {
        return Some((error, "a Markdown code fence is no part of YAML"));
    }
    // The parser stops on the line that has it, or on the next.
    let from = line_start(text, text[..line_start(text, error)].trim_end().len());
    let found = text[from..line_end(text, error)].find(":\u{a0}")?;
    Some((from + found + 1, "a no-break space follows this `:`, where YAML needs a plain one"))
}

struct Reader<'t> {
    parser: Parser<'t, StrInput<'t>>,
    /// What the parser reads in place of `text`.
    indented: &'t Indented,
    text: &'t str,
    origin: Origin,
    data: Data,
    anchors: FxHashMap<usize, NodeId>,
    /// A count of characters, which is what the parser gives, and the same place in bytes.
    cursor: (usize, usize),
    comments_read: usize,
}

impl<'t> Reader<'t> {
    fn new(text: &'t str, indented: &'t Indented, origin: Origin) -> Self {
        Self {
            parser: Parser::new_from_str(&indented.text),
            indented,
            text,
            origin,
            data: Data::default(),
            anchors: FxHashMap::default(),
            cursor: (0, 0),
            comments_read: 0,
        }
    }

    fn offset(&mut self, characters: usize) -> usize {
        let characters = self.indented.original(characters);
        let (count, offset) = self.cursor;
        let (before, after) = self.text.split_at(offset);
        let offset = match characters.checked_sub(count) {
            Some(ahead) => offset + after.chars().take(ahead).map(char::len_utf8).sum::<usize>(),
            None => before.char_indices().nth_back(count - characters - 1).map_or(0, |(at, _)| at),
        };
        self.cursor = (characters, offset);
        offset
    }

    fn next(&mut self) -> Built<(Event<'t>, Span)> {
        let (event, marks) = match self.parser.next_event() {
            Some(Ok(event)) => event,
            Some(Err(error)) => {
                let at = self.offset(error.marker().index());
                let (at, cause) = pasted_cause(self.text, at).unwrap_or((at, error.info()));
                return Err(syntax_error(self.origin.span(at..at), "YAML", cause));
            }
            None => return Ok((Event::StreamEnd, Span::default())),
        };
        let start = self.offset(marks.start.index());
        let mut end = self.offset(marks.end.index()).max(start);
        if let Event::Scalar(value, style, ..) = &event {
            let quote = match style {
                ScalarStyle::SingleQuoted => Some('\''),
                ScalarStyle::DoubleQuoted => Some('"'),
                _ => None,
            };
            let start =
                if quote.is_some() { after_properties(self.text, start).min(end) } else { start };
            // The parser's span may run on over a comment.
            end = quote.map_or(end, |quote| start + quoted_length(&self.text[start..end], quote));
            if quote.is_some() || !value.is_empty() {
                let is_block = matches!(style, ScalarStyle::Literal | ScalarStyle::Folded);
                // The first line of a block scalar is its header, which can hold a comment.
                self.read_comments(if is_block { line_end(self.text, start) } else { start });
                self.comments_read = self.comments_read.max(end);
            }
        }
        Ok((event, self.origin.span(start..end)))
    }

    /// The parser drops comments. Between scalars, a `#` after white space can be nothing else.
    fn read_comments(&mut self, until: usize) {
        while let Some(found) = self.text.get(self.comments_read..until).and_then(|it| it.find('#'))
        {
            let start = self.comments_read + found;
            self.comments_read = start + 1;
            if self.text[..start].chars().next_back().is_none_or(char::is_whitespace) {
                self.comments_read = line_end(self.text, start);
                let span = self.origin.span(start..self.comments_read);
                self.data.comments.push(Comment::after_marker(span, "#"));
            }
        }
    }

    fn node(&mut self, event: Event<'t>, span: Span, depth: usize) -> Built<NodeId> {
        if depth > MAX_NESTING {
            return Err(Limit::Nesting.at(span).into());
        }
        let (node, anchor, tag) = match event {
            Event::Alias(anchor) => {
                let target = self.anchors.get(&anchor).ok_or_else(|| {
                    let message = "this alias is inside its own anchor, so the data has no end";
                    crate::diagnostic::Diagnostic::new(span, message)
                        .of_rule(circular_reference::RULE.info)
                })?;
                return self.data.add(span, Value::Link(*target));
            }
            Event::Scalar(text, style, anchor, tag) => {
                let is_typed = match tag.as_deref() {
                    Some(tag) => core_name(tag).is_some_and(|name| name != "str"),
                    None => style == ScalarStyle::Plain,
                };
                let node = match is_typed {
                    true => self.plain(&text, span)?,
                    false => self.data.add(span, Value::Text(text.into_owned()))?,
                };
                (node, anchor, tag)
            }
            Event::SequenceStart(anchor, tag) => (self.sequence(span, depth)?, anchor, tag),
            Event::MappingStart(anchor, tag) => (self.mapping(span, depth)?, anchor, tag),
            _ => return Err(syntax_error(span, "YAML", "a value is missing")),
        };
        if tag.is_some_and(|tag| core_name(&tag).is_none()) {
            self.data.losses.push((span, "MOTLY has no tags, so the tag of this value is dropped"));
        }
        if anchor != 0 {
            self.anchors.insert(anchor, node);
        }
        Ok(node)
    }

    fn sequence(&mut self, start: Span, depth: usize) -> Built<NodeId> {
        let mut items = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd, _) => return self.data.add(start, Value::List(items)),
                (event, span) => items.push(self.node(event, span, depth + 1)?),
            }
        }
    }

    fn mapping(&mut self, start: Span, depth: usize) -> Built<NodeId> {
        let (mut merged, mut own) = (Members::new(), Members::new());
        let mut base = None;
        loop {
            let (event, key) = self.next()?;
            if event == Event::MappingEnd {
                merged.extend(own);
                let node = self.data.add(start, Value::map(merged))?;
                self.data.bases.extend(base.map(|base| (node, base)));
                return Ok(node);
            }
            let is_merge =
                matches!(&event, Event::Scalar(text, ScalarStyle::Plain, _, None) if text == "<<");
            let name = self.key(event, key, depth)?;
            let (event, span) = self.next()?;
            let member = Member { key, node: self.node(event, span, depth + 1)? };
            if is_merge {
                base = base.or(self.merge(member, &mut merged)?);
            } else {
                insert_or_replace(&mut self.data, &mut own, name, member);
            }
        }
    }

    fn key(&mut self, event: Event<'t>, span: Span, depth: usize) -> Built<String> {
        let written =
            if let Event::Scalar(text, ..) = &event { Some(text.to_string()) } else { None };
        let node = self.node(event, span, depth + 1)?;
        let name = match (written, self.data.value(node)) {
            (Some(text), _) => return Ok(text),
            (_, Value::Text(text)) => text.clone(),
            _ => {
                let loss = "a MOTLY key is a string, so this one is written as its JSON";
                self.data.losses.push((span, loss));
                data::json_within(&self.data.json(node), MAX_KEY_BYTES)
                    .map_err(|_| Limit::KeySize.at(span))?
            }
        };
        self.data.spend(span, data::weight(&name))?;
        Ok(name)
    }

    /// The first map that has a key gives its value. Returns the first of the maps.
    fn merge(&mut self, merge: Member, merged: &mut Members) -> Built<Option<Member>> {
        let maps = match self.data.value(merge.node) {
            Value::List(maps) => maps.clone(),
            _ => vec![merge.node],
        };
        for &map in &maps {
            let Value::Map(members) = self.data.value(map).clone() else {
                let cause = "`<<` takes a mapping, or a list of mappings";
                return Err(syntax_error(self.data[map].span, "YAML", cause));
            };
            self.data.spend(merge.key, 1)?;
            for (name, member) in *members {
                self.data.spend(merge.key, MERGED_MEMBER_WEIGHT + data::weight(&name))?;
                let node = self.data.add(merge.key, Value::Link(member.node))?;
                merged.entry(name).or_insert(Member { key: merge.key, node });
            }
        }
        Ok(maps.first().map(|&node| Member { key: merge.key, node }))
    }

    fn plain(&mut self, text: &str, span: Span) -> Built<NodeId> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let in_radix = |prefix: &str, radix: u32| {
            let digits = text.strip_prefix(prefix).filter(|it| !it.starts_with(['+', '-']))?;
            i128::from_str_radix(digits, radix).ok()
        };
        let value = match text {
            "" | "~" | "null" | "Null" | "NULL" => Value::Null,
            "true" | "True" | "TRUE" => Value::Boolean(true),
            "false" | "False" | "FALSE" => Value::Boolean(false),
            ".nan" | ".NaN" | ".NAN" => Value::Float(f64::NAN),
            _ if matches!(unsigned, ".inf" | ".Inf" | ".INF") => {
                Value::Float(if text.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY })
            }
            _ if unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.')
                && text.parse::<f64>().is_ok() =>
            {
                let node = add_number(&mut self.data, span, text)?;
                if matches!(unsigned.as_bytes(), [b'0', b'0'..=b'9', ..]) {
                    let loss =
                        "this is read as decimal, as in YAML 1.2; YAML 1.1 reads it as octal";
                    self.data.mark_loss(node, Some(loss));
                }
                return Ok(node);
            }
            _ => in_radix("0x", 16)
                .or_else(|| in_radix("0o", 8))
                .map_or_else(|| Value::Text(text.to_owned()), Value::Integer),
        };
        let node = self.data.add(span, value)?;
        if ["yes", "no", "on", "off"].iter().any(|word| text.eq_ignore_ascii_case(word)) {
            let loss = "this is read as a string, as in YAML 1.2; YAML 1.1 reads it as a boolean";
            self.data.mark_loss(node, Some(loss));
        } else if matches!(self.data.value(node), Value::Text(_)) && is_old_number(unsigned) {
            let loss = "this is read as a string, as in YAML 1.2; YAML 1.1 reads it as a number";
            self.data.mark_loss(node, Some(loss));
        }
        Ok(node)
    }
}

/// Whether YAML 1.1, which has binary, base 60 and `_` between digits, sees a number.
fn is_old_number(unsigned: &str) -> bool {
    let is_in = |radix: u32, digits: &str| digits.chars().all(|c| c == '_' || c.is_digit(radix));
    match unsigned.split_at_checked(2) {
        Some(("0b", digits)) => !digits.is_empty() && is_in(2, digits),
        Some(("0x", digits)) => !digits.is_empty() && is_in(16, digits),
        _ if unsigned.contains(':') => {
            let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
            let (first, rest) = whole.split_once(':').unwrap_or_default();
            let is_sixtieth =
                |part: &str| matches!(part.as_bytes(), [b'0'..=b'9'] | [b'0'..=b'5', b'0'..=b'9']);
            let lowest = if unsigned.contains('.') { '0' } else { '1' };
            first.starts_with(|c| (lowest..='9').contains(&c))
                && is_in(10, first)
                && rest.split(':').all(is_sixtieth)
                && is_in(10, fraction)
        }
        _ => {
            unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.')
                && (unsigned.contains('.') || is_in(10, unsigned))
                && unsigned.replace('_', "").parse::<f64>().is_ok()
        }
    }
}

fn core_name(tag: &Tag) -> Option<&str> {
    Some(tag.suffix.as_str()).filter(|name| tag.is_yaml_core_schema() && CORE_TAGS.contains(name))
}

/// Passes over a value's anchor and tag, and any comment among them.
fn after_properties(text: &str, mut at: usize) -> usize {
    loop {
        let rest = text[at..].trim_start();
        at = text.len() - rest.len();
        at = match rest.chars().next() {
            Some('&' | '!') => at + rest.find(char::is_whitespace).unwrap_or(rest.len()),
            Some('#') => line_end(text, at),
            _ => return at,
        };
    }
}

/// The length of the quoted scalar that `text` starts with.
fn quoted_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1).peekable();
    while let Some((at, character)) = characters.next() {
        let is_doubled = quote == '\'' && characters.peek().is_some_and(|&(_, next)| next == quote);
        if (character == quote && is_doubled) || (character == '\\' && quote == '"') {
            characters.next();
        } else if character == quote {
            return at + 1;
        }
    }
    text.len()
}
