//! Reads JSON, with the comments and trailing commas that configuration files often have.

use jsonc_parser::ast::Value as Json;
use jsonc_parser::common::{Range, Ranged};
use jsonc_parser::tokens::Token;
use jsonc_parser::{CollectOptions, ParseOptions, Scanner, ScannerOptions};

use super::{Origin, add_number, insert_or_replace, syntax_error};
use crate::engine::data::{Built, Comment, Data, Member, Members, NodeId, Value};
use crate::limits::{Limit, MAX_NODES};

const SYNTAX: ParseOptions = ParseOptions {
    allow_comments: true,
    allow_trailing_commas: true,
    allow_loose_object_property_names: false,
    allow_missing_commas: false,
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: true,
    allow_extended_string_escapes: false,
};

pub fn read(text: &str, origin: Origin) -> Built<Data> {
    let mut data = Data::default();
    data.comments = scan(text, origin)?;
    let parsed =
        jsonc_parser::parse_to_ast(text, &CollectOptions::default(), &SYNTAX).map_err(|error| {
            let Range { start, end } = error.range();
            syntax_error(origin.span(start..end), "JSON", &error.kind().to_string())
        })?;
    let root = parsed.value.ok_or_else(|| syntax_error(origin.span(0..0), "JSON", "no value"))?;
    add(&mut data, root, text, origin)?;
    Ok(data)
}

/// Gives the comments, and refuses too many values before their tree can fill the memory.
fn scan(text: &str, origin: Origin) -> Built<Vec<Comment>> {
    // These options allow all that `SYNTAX` does, and the parser reports any error.
    let mut scanner = Scanner::new(text, &ScannerOptions::default());
    let (mut comments, mut values) = (Vec::new(), 0usize);
    while let Ok(Some(token)) = scanner.scan() {
        let (start, end) = (scanner.token_start(), scanner.token_end());
        let span = origin.span(start..end);
        match token {
            Token::CommentLine(_) => comments.push(Comment::after_marker(span, "//")),
            Token::CommentBlock(_) => {
                comments.push(Comment { span, words: origin.span(start + 2..end - 2) });
            }
            // The string before it was a key.
            Token::Colon => values = values.saturating_sub(1),
            Token::Comma | Token::CloseBrace | Token::CloseBracket => {}
            _ if values == MAX_NODES => return Err(Limit::Nodes.at(span).into()),
            _ => values += 1,
        }
    }
    Ok(comments)
}

fn add(data: &mut Data, json: Json, text: &str, origin: Origin) -> Built<NodeId> {
    let span = origin.span(json.start()..json.end());
    let value = match json {
        Json::NullKeyword(_) => Value::Null,
        Json::BooleanLit(boolean) => Value::Boolean(boolean.value),
        Json::NumberLit(number) => return add_number(data, span, number.value),
        Json::StringLit(string) => Value::Text(with_line_feeds(
            &text[string.range.start..string.range.end],
            string.value.into_owned(),
        )),
        Json::Array(array) => {
            let mut items = Vec::with_capacity(array.elements.len());
            for item in array.elements {
                items.push(add(data, item, text, origin)?);
            }
            Value::List(items)
        }
        Json::Object(object) => {
            let mut members = Members::new();
            for property in object.properties {
                let typed = property.name.start()..property.name.end();
                let key = origin.span(typed.clone());
                let member = Member { key, node: add(data, property.value, text, origin)? };
                let name = with_line_feeds(&text[typed], property.name.into_string());
                insert_or_replace(data, &mut members, name, member);
            }
            Value::map(members)
        }
    };
    data.add(span, value)
}

/// The parser lets a string run over lines. The file's CRLF is then LF, while a `\r` escape stays.
fn with_line_feeds(typed: &str, value: String) -> String {
    if !typed.contains("\r\n") {
        return value;
    }
    match Scanner::new(&typed.replace("\r\n", "\n"), &ScannerOptions::default()).scan() {
        Ok(Some(Token::String(clean))) => clean.into_owned(),
        _ => value,
    }
}
