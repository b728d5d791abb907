//! Writes a call's settings as the text of a configuration.

use serde_json::Value;

use crate::languages::motly::syntax::literal::{quote, spell_name};
use crate::text::code;

pub fn of(settings: &mut dyn Iterator<Item = (&String, &Value)>) -> Result<String, String> {
    let statements = settings.map(|(name, value)| {
        let operator = if value.is_object() { ":" } else { " =" };
        Ok(format!("{}{operator} {}\n", spell_name(name), spell(name, value)?))
    });
    statements.collect()
}

fn spell(name: &str, value: &Value) -> Result<String, String> {
    Ok(match value {
        Value::Null => return Err(format!("the setting {} cannot be null", code(name))),
        Value::Bool(truth) => format!("@{truth}"),
        Value::Number(number) => number.to_string(),
        Value::String(text) => quote(text),
        Value::Array(items) => {
            let items = items.iter().map(|item| spell(name, item));
            format!("[{}]", items.collect::<Result<Vec<String>, String>>()?.join(", "))
        }
        Value::Object(members) => format!("{{\n{}}}", of(&mut members.iter())?),
    })
}
