//! Reads TOML.

use std::ops::Range;

use toml_edit::{Document, Formatted, Item, TableLike, Value as Toml};
use toml_parser::lexer::TokenKind;

use super::{Origin, syntax_error};
use crate::engine::data::{Built, Comment, Data, Member, Members, NodeId, Value};
use crate::limits::{Limit, MAX_NODES};
use crate::text::Span;

pub fn read(text: &str, origin: Origin) -> Built<Data> {
    let mut reader = Reader { text, data: Data::default(), origin };
    reader.data.comments = scan(text, origin)?;
    let document = Document::parse(text).map_err(|error| {
        syntax_error(origin.span(error.span().unwrap_or_default()), "TOML", error.message())
    })?;
    reader.table(document.as_table(), origin.span(0..0))?;
    Ok(reader.data)
}

/// Gives the comments, and refuses too many values before their tree can fill the memory.
fn scan(text: &str, origin: Origin) -> Built<Vec<Comment>> {
    let (mut comments, mut open_brackets) = (Vec::new(), Vec::new());
    // Each `=` stands before a value, and each comma in an array after one.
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
    fn span(&self, range: Option<Range<usize>>) -> Span {
        self.origin.span(range.unwrap_or_default())
    }

    fn table(&mut self, table: &dyn TableLike, span: Span) -> Built<NodeId> {
        let mut members = Members::new();
        for (name, item) in table.iter() {
            let key = self.span(table.key(name).and_then(toml_edit::Key::span));
            let node = match item {
                Item::None => continue,
                Item::Value(value) => self.value(value)?,
                Item::Table(table) => self.table(table, key)?,
                Item::ArrayOfTables(tables) => {
                    let items =
                        tables.iter().map(|table| self.table(table, self.span(table.span())));
                    let items = items.collect::<Built<_>>()?;
                    self.data.add(key, Value::List(items))?
                }
            };
            members.insert(name.to_owned(), Member { key, node });
        }
        self.data.add(span, Value::map(members))
    }

    /// The file's line endings become line feeds, while an escaped `\r` stays.
    fn string(&self, string: &Formatted<String>) -> String {
        let typed = &self.text[string.span().unwrap_or_default()];
        if typed.contains("\r\n")
            && let Ok(Toml::String(string)) = typed.replace("\r\n", "\n").parse()
        {
            return string.into_value();
        }
        string.value().clone()
    }

    fn value(&mut self, toml: &Toml) -> Built<NodeId> {
        let span = self.span(toml.span());
        let value = match toml {
            Toml::String(string) => Value::Text(self.string(string)),
            Toml::Integer(integer) => Value::Integer((*integer.value()).into()),
            Toml::Float(float) => Value::Float(*float.value()),
            Toml::Boolean(boolean) => Value::Boolean(*boolean.value()),
            Toml::Datetime(date) => Value::Date(date.value().to_string()),
            Toml::Array(items) => {
                Value::List(items.iter().map(|item| self.value(item)).collect::<Built<_>>()?)
            }
            Toml::InlineTable(table) => return self.table(table, span),
        };
        self.data.add(span, value)
    }
}
