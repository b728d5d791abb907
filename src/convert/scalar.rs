//! How MOTLY spells a value that holds no others.

use serde_json::{Value as Json, json};

use crate::engine::data::Value;
use crate::languages::motly::syntax::literal;
use crate::text::is_invisible;

const MAX_EXACT_INTEGER: u128 = 1 << 53;

pub struct Scalar {
    pub spelling: String,
    /// What the spelling evaluates to.
    pub data: Json,
    pub loss: Option<&'static str>,
}

/// `None` for a list, a map or a link.
pub fn spell(value: &Value) -> Option<Scalar> {
    let exact = |spelling: String, data: Json| Scalar { spelling, data, loss: None };
    let as_string = |text: &str, loss: &'static str| Scalar {
        spelling: literal::quote(text),
        data: json!(text),
        loss: Some(loss),
    };
    Some(match value {
        Value::Null => Scalar {
            spelling: "@none".to_owned(),
            data: json!({}),
            loss: Some("MOTLY has no null, so this is written as `@none`, which evaluates to `{}`"),
        },
        Value::Boolean(truth) => exact(format!("@{truth}"), json!(truth)),
        Value::Integer(integer) if integer.unsigned_abs() > MAX_EXACT_INTEGER => as_string(
            &integer.to_string(),
            "MOTLY would round an integer past 2^53, so this is written as a string",
        ),
        Value::Integer(integer) => exact(integer.to_string(), json!(*integer as i64)),
        Value::Float(float) if !float.is_finite() => as_string(
            &float.to_string(),
            "MOTLY has no infinity or NaN, so this is written as a string",
        ),
        Value::Float(float) => exact(format!("{float:?}"), json!(float)),
        Value::Date(date) if is_motly_date(date) => exact(format!("@{date}"), json!(date)),
        Value::Date(date) => as_string(
            date,
            "a MOTLY date needs a day and has no leap second, so this is written as a string",
        ),
        Value::Text(text) => exact(string(text), json!(text)),
        Value::List(_) | Value::Map(_) | Value::Link(_) => return None,
    })
}

fn is_motly_date(date: &str) -> bool {
    literal::date_parts(date).is_some_and(|parts| parts.second != "60")
}

fn string(text: &str) -> String {
    let looks_like_a_constant =
        ["true", "false", "null"].iter().any(|word| text.eq_ignore_ascii_case(word));
    if literal::is_bare(text)
        && !text.starts_with(|c: char| c.is_ascii_digit())
        && !looks_like_a_constant
    {
        text.to_owned()
    } else if text.contains(is_invisible) {
        // Raw quotes cannot spell these out.
        format!("\"{}", &literal::quote(&format!("'{text}"))[2..])
    } else {
        literal::quote(text)
    }
}

/// Whether a heredoc, which strips indentation and ends in a line break, can hold `text`.
pub fn fits_heredoc(text: &str) -> bool {
    let is_plain = |c: char| {
        matches!(c, ' ' | '\t' | '\n') || !(c.is_control() || c.is_whitespace() || is_invisible(c))
    };
    text.ends_with('\n')
        && text.starts_with(|c: char| !c.is_whitespace())
        && text.chars().all(is_plain)
        && text.lines().all(|line| line.is_empty() || !["", ">>>"].contains(&line.trim()))
}
