//! Reads TOML.

use std::ops::Range;

use toml_edit::{Document, Item, TableLike, Value as Toml};
use toml_parser::lexer::TokenKind;

use super::{Origin, syntax_error};
use crate::engine::data::{Built, Comment, Data, Member, Members, NodeId, Value};
use crate::text::Span;

pub fn read(text: &str, origin: Origin) -> Built<Data> {
    let document = Document::parse(text).map_err(|error| {
        syntax_error(origin.span(error.span().unwrap_or_default()), "TOML", error.message())
    })?;
    let mut reader = Reader { data: Data::default(), origin };
    for token in toml_parser::Source::new(text).lex() {
        if token.kind() == TokenKind::Comment {
            let span = origin.span(token.span().start()..token.span().end());
            reader.data.comments.push(Comment::after_marker(span, "#"));
        }
    }
    reader.table(document.as_table(), origin.span(0..0))?;
    Ok(reader.data)
}

struct Reader {
    data: Data,
    origin: Origin,
}

impl Reader {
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
        self.data.add(span, Value::Map(members))
    }

    fn value(&mut self, toml: &Toml) -> Built<NodeId> {
        let span = self.span(toml.span());
        let value = match toml {
            Toml::String(string) => Value::Text(string.value().clone()),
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
