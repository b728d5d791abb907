use super::{Context, Diagnostic, Rule, Span, code, rule};
use crate::engine::Capped;
use crate::languages::malloy::scanner::Annotation;
use crate::languages::malloy::structure::Role;
use crate::languages::malloy::token::is_one_of;
use crate::text::{BLANKS, either, nearest};

rule! {
    /// Publisher cannot read a source's `#(filter)`.
    ///
    /// It is not MOTLY, but a list of `key=value` words and flags. `dimension` and `type` are required.
    /// One fault costs the source all of its filters. This runs only in a Publisher package.
    ///
    /// The unsafe fix uses a near key or type, if there is one.
    "invalid-filter": Error, Lint,
    companions: &[("publisher.json", "{ \"name\": \"shop\" }")],
    bad: "\
#(filter) dimension=brand type=equals
source: sales is duckdb.table('sales.csv')",
    good: "\
#(filter) dimension=brand type=equal
source: sales is duckdb.table('sales.csv')",
}

const KEYS: [&str; 3] = ["dimension", "type", "name"];
const FLAGS: [&str; 2] = ["implicit", "required"];
const TYPES: [&str; 5] = ["equal", "in", "like", "greater_than", "less_than"];

fn check(context: &Context) -> Vec<Diagnostic> {
    let filters = context.scan.annotations.iter().enumerate().filter(|&(index, annotation)| {
        context.options.apps.publisher
            && annotation.prefix_span().of(context.text) == "#(filter)"
            && context.outline.owner_of(index).is_some_and(|owner| owner.role == Role::Source)
    });
    filters.filter_map(|(_, annotation)| fault(context.text, annotation)).capped()
}

/// Blanks part them, except between quotes.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut quote = None;
    let is_gap = move |character: char| {
        match quote {
            None if character == '"' || character == '\'' => quote = Some(character),
            Some(open) if open == character => quote = None,
            _ => {}
        }
        quote.is_none() && BLANKS.contains(&character)
    };
    line.split(is_gap).filter(|word| !word.is_empty())
}

fn fault(text: &str, annotation: &Annotation) -> Option<Diagnostic> {
    let unknown = |typed: &str, noun: &str, known: &[&str]| {
        let message = format!("a filter has no {noun} {}", code(typed));
        Diagnostic::new(Span::of_part(text, typed), message)
            .with_help(format!("write {}", either(known.iter().map(|it| code(it)))))
            .did_you_mean(nearest(typed, known.iter().copied()))
    };
    let mut lacking = KEYS[..2].to_vec();
    for word in words(&annotation.line(text)[annotation.route.len()..]) {
        let Some((key, value)) = word.split_once('=') else {
            if is_one_of(word, &FLAGS) {
                continue;
            }
            let finding = unknown(word, "flag", &FLAGS);
            let is_key = is_one_of(word, &KEYS);
            return Some(if is_key {
                finding.with_help("write `key=value`, with no spaces")
            } else {
                finding
            });
        };
        let value = value.trim_matches(['"', '\'']);
        if !is_one_of(key, &KEYS) {
            return Some(unknown(key, "key", &KEYS));
        }
        if is_one_of(key, &["type"]) && !TYPES.contains(&value) {
            return Some(unknown(value, "type", &TYPES));
        }
        lacking.retain(|it| value.is_empty() || !is_one_of(key, &[it]));
    }
    let message = format!("this filter has no {}", code(lacking.first()?));
    Some(
        Diagnostic::new(annotation.prefix_span(), message)
            .with_help("write `#(filter) dimension=NAME type=equal`"),
    )
}
