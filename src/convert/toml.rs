//! Reads TOML.

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use toml_parser::lexer::TokenKind;

use super::{Origin, syntax_error};
use crate::engine::data::{Built, Comment, Data, Member, Members, NodeId, Value};
use crate::limits::{Limit, MAX_NODES};
use crate::text::Span;

pub fn read(text: &str, origin: Origin) -> Built<Data> {
    let mut reader = Reader { text, data: Data::default(), origin };
    reader.data.comments = scan(text, origin)?;
    let document = DeTable::parse(text).map_err(|error| {
        syntax_error(origin.span(error.span().unwrap_or_default()), "TOML", error.message())
    })?;
    reader.table(document.into_inner(), origin.span(0..0))?;
    Ok(reader.data)
}

/// Gives the comments, and refuses too many values before their tree can fill the memory.
fn scan(text: &str, origin: Origin) -> Built<Vec<Comment>> {
    let (mut comments, mut open_brackets) = (Vec::new(), Vec::new());
    // Each `=` stands before a value, and each comma in an array after one. Tables add more.
    let mut values = 0;
    for token in toml_parser::Source::new(text).lex() {
        let span = origin.span(token.span().start()..token.span().end());
        let is_in_array = open_brackets.last() == Some(&TokenKind::LeftSquareBracket);
        match token.kind() {
            TokenKind::Comment => comments.push(Comment::after_marker(span, "#")),
            kind @ (TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket) => {
                open_brackets.push(kind)
            }
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => _ = open_brackets.pop(),
            TokenKind::Equals => values += 1,
            TokenKind::Comma if is_in_array => values += 1,
            _ => {}
        }
        if values > MAX_NODES {
            return Err(Limit::Nodes.at(span).into());
        }
    }
    Ok(comments)
}

struct Reader<'t> {
    text: &'t str,
    data: Data,
    origin: Origin,
}

impl Reader<'_> {
    fn table(&mut self, table: DeTable, span: Span) -> Built<NodeId> {
        let mut members = Members::with_capacity(table.len());
        for (name, value) in table {
            let key = self.origin.span(name.span());
            // What headers or dotted keys define has no text after its key.
            let is_inline = value.span().start >= name.span().end;
            let span = if is_inline { self.origin.span(value.span()) } else { key };
            let node = self.value(value, span)?;
            members.insert(name.into_inner().into_owned(), Member { key, node });
        }
        self.data.add(span, Value::map(members))
    }

    fn value(&mut self, toml: Spanned<DeValue>, span: Span) -> Built<NodeId> {
        let typed = &self.text[toml.span()];
        let value = match toml.into_inner() {
            DeValue::String(string) => {
                Value::Text(with_line_feeds(typed).unwrap_or_else(|| string.into_owned()))
            }
            DeValue::Integer(digits) => {
                match i64::from_str_radix(digits.as_str(), digits.radix()) {
                    Ok(integer) => Value::Integer(integer.into()),
                    Err(_) => return Err(syntax_error(span, "TOML", "integer number overflowed")),
                }
            }
            DeValue::Float(digits) => match digits.as_str().parse::<f64>() {
                Ok(float) if !float.is_infinite() || typed.ends_with("inf") => Value::Float(float),
                _ => return Err(syntax_error(span, "TOML", "floating-point number overflowed")),
            },
            DeValue::Boolean(boolean) => Value::Boolean(boolean),
            DeValue::Datetime(date) => Value::Date(date.to_string()),
            DeValue::Array(items) => {
                let mut nodes = Vec::with_capacity(items.len());
                for item in items {
                    let span = self.origin.span(item.span());
                    nodes.push(self.value(item, span)?);
                }
                Value::List(nodes)
            }
            DeValue::Table(table) => return self.table(table, span),
        };
        self.data.add(span, value)
    }
}

/// The value of a string that is typed with CRLF line endings, had they been LF. A `\r` escape stays.
fn with_line_feeds(typed: &str) -> Option<String> {
    if !typed.contains("\r\n") {
        return None;
    }
    let clean = typed.replace("\r\n", "\n");
    DeValue::parse(&clean).ok()?.get_ref().as_str().map(str::to_owned)
}
