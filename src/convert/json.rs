//! Reads JSON, with the comments and trailing commas that configuration files often have.

use jsonc_parser::ast::Value as Json;
use jsonc_parser::common::{Range, Ranged};
use jsonc_parser::tokens::Token;
use jsonc_parser::{CollectOptions, CommentCollectionStrategy, ParseOptions};

use super::{Origin, add_number, insert_or_replace, syntax_error};
use crate::engine::data::{Built, Comment, Data, Member, Members, NodeId, Value};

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
    let collect = CollectOptions { comments: CommentCollectionStrategy::AsTokens, tokens: true };
    let parsed = jsonc_parser::parse_to_ast(text, &collect, &SYNTAX).map_err(|error| {
        let Range { start, end } = error.range();
        syntax_error(origin.span(start..end), "JSON", &error.kind().to_string())
    })?;
    let root = parsed.value.ok_or_else(|| syntax_error(origin.span(0..0), "JSON", "no value"))?;
    let mut data = Data::default();
    for token in parsed.tokens.unwrap_or_default() {
        let Range { start, end } = token.range;
        let words = match token.token {
            Token::CommentLine(_) => start + 2..end,
            Token::CommentBlock(_) => start + 2..end - 2,
            _ => continue,
        };
        data.comments.push(Comment { span: origin.span(start..end), words: origin.span(words) });
    }
    add(&mut data, root, origin)?;
    Ok(data)
}

fn add(data: &mut Data, json: Json, origin: Origin) -> Built<NodeId> {
    let span = origin.span(json.start()..json.end());
    let value = match json {
        Json::NullKeyword(_) => Value::Null,
        Json::BooleanLit(boolean) => Value::Boolean(boolean.value),
        Json::NumberLit(number) => return add_number(data, span, number.value),
        Json::StringLit(string) => Value::Text(string.value.into_owned()),
        Json::Array(array) => Value::List(
            array.elements.into_iter().map(|item| add(data, item, origin)).collect::<Built<_>>()?,
        ),
        Json::Object(object) => {
            let mut members = Members::new();
            for property in object.properties {
                let key = origin.span(property.name.start()..property.name.end());
                let member = Member { key, node: add(data, property.value, origin)? };
                insert_or_replace(data, &mut members, property.name.into_string(), member);
            }
            Value::Map(members)
        }
    };
    data.add(span, value)
}
