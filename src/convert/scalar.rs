//! How MOTLY spells a value that holds no others.

use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use crate::engine::data::{Data, NodeId, Value};
use crate::languages::motly::syntax::literal::{self, MAX_EXACT_INTEGER, names_a_version};
use crate::text::{Source, is_invisible};

const TRIPLE_QUOTE: &str = "\"\"\"";

pub struct Scalar {
    pub spelling: String,
    /// What the spelling evaluates to.
    pub data: Json,
    pub loss: Option<&'static str>,
}

/// Spells the nodes of some data, with an eye on how they were typed.
pub struct Speller<'d> {
    pub data: &'d Data,
    pub source: &'d Source,
    /// What stands under a key that names a version.
    versions: FxHashSet<NodeId>,
}

impl<'d> Speller<'d> {
    pub fn of(data: &'d Data, source: &'d Source) -> Self {
        let mut versions = FxHashSet::default();
        for value in data.values() {
            let Value::Map(members) = value else { continue };
            for (_, member) in members.iter().filter(|(key, _)| names_a_version(key)) {
                if versions.insert(data[member.node].end)
                    && let Value::List(items) = data.value(member.node)
                {
                    versions.extend(items.iter().map(|&item| data[item].end));
                }
            }
        }
        Self { data, source, versions }
    }

    /// `None` for a list or a map.
    pub fn spell(&self, node: NodeId) -> Option<Scalar> {
        let node = &self.data[self.data[node].end];
        let mut scalar = spell(&node.value)?;
        let Value::Float(float) = node.value else { return Some(scalar) };
        let typed = self.source.text.get(node.span.range()).unwrap_or_default();
        // A YAML anchor or tag may come first.
        let typed =
            typed.split_whitespace().next_back().unwrap_or_default().replace(['_', '"', '\''], "");
        if !float.is_finite() || typed.parse() != Ok(float) {
            return Some(scalar);
        }
        let drops_a_zero =
            float.fract() != 0.0 && typed.ends_with('0') && !typed.contains(['e', 'E']);
        if drops_a_zero && self.versions.contains(&node.end) {
            let loss =
                "as a number this version would lose its last zero, so it is written as a string";
            return Some(as_string(&typed, loss));
        }
        if significant_digits(&typed) != significant_digits(&scalar.spelling) {
            scalar.loss = Some("a MOTLY number is a 64-bit float, so this is rounded");
        } else if is_plain_decimal(&typed) {
            scalar.spelling = typed;
        }
        Some(scalar)
    }
}

pub fn significant_digits(number: &str) -> String {
    let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
    mantissa.replace(['+', '-', '.'], "").trim_matches('0').to_owned()
}

/// Whether `number` has a point, and is one that MOTLY reads without complaint.
fn is_plain_decimal(number: &str) -> bool {
    let whole = number.trim_start_matches('-').split_once('.').map(|(whole, _)| whole);
    literal::is_number(number)
        && whole
            .is_some_and(|whole| whole == "0" || whole.starts_with(|c| ('1'..='9').contains(&c)))
}

fn as_string(text: &str, loss: &'static str) -> Scalar {
    Scalar { spelling: literal::quote(text), data: json!(text), loss: Some(loss) }
}

fn spell(value: &Value) -> Option<Scalar> {
    let exact = |spelling: String, data: Json| Scalar { spelling, data, loss: None };
    Some(match value {
        Value::Null => Scalar {
            spelling: "@none".to_owned(),
            data: json!({}),
            loss: Some("MOTLY has no null, so this is written as `@none`, which evaluates to `{}`"),
        },
        Value::Boolean(truth) => exact(format!("@{truth}"), json!(truth)),
        Value::Integer(integer) if integer.unsigned_abs() > MAX_EXACT_INTEGER.into() => as_string(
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

pub fn string(text: &str) -> String {
    let looks_like_a_constant =
        ["true", "false", "null"].iter().any(|word| text.eq_ignore_ascii_case(word));
    if literal::is_bare(text)
        && !text.starts_with(|c: char| c.is_ascii_digit())
        && !looks_like_a_constant
    {
        text.to_owned()
    } else if text.trim().contains('\n') && can_stand_as_lines(text) {
        triple_quoted(text)
    } else if text.contains(is_invisible) {
        // Raw quotes cannot spell these out.
        format!("\"{}", &literal::quote(&format!("'{text}"))[2..])
    } else {
        literal::quote(text)
    }
}

fn triple_quoted(text: &str) -> String {
    let mut spelt = String::from(TRIPLE_QUOTE);
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let could_end_it = character == '"' && characters.peek().is_none_or(|&next| next == '"');
        spelt.extend((could_end_it || character == '\\').then_some('\\'));
        spelt.push(character);
    }
    spelt + TRIPLE_QUOTE
}

/// Whether `text` needs no escape to be seen, and has no line that Git would take for a conflict.
fn can_stand_as_lines(text: &str) -> bool {
    let is_plain = |c: char| {
        matches!(c, ' ' | '\t' | '\n') || !(c.is_control() || c.is_whitespace() || is_invisible(c))
    };
    text.chars().all(is_plain) && !text.contains("<<<<<<<") && !text.contains(">>>>>>>")
}

/// Whether a heredoc, which strips indentation and ends in a line break, can hold `text`.
pub fn fits_heredoc(text: &str) -> bool {
    text.ends_with('\n')
        && text.starts_with(|c: char| !c.is_whitespace())
        && can_stand_as_lines(text)
        && text.lines().all(|line| line.is_empty() || !["", ">>>"].contains(&line.trim()))
}
