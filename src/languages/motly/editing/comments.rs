//! Completion in the comments that mean something: suppressions, and the `#!` line.

use super::candidate::{Candidate, Sort};
use crate::diagnostic::RuleInfo;
use crate::languages::motly::schema::{CONFIG_SCHEMA, META_SCHEMA};
use crate::languages::motly::syntax::literal::{is_bare_character, quote};
use crate::text::{LINE_BREAKS, Span, content_start};

fn is_in_name(character: char) -> bool {
    is_bare_character(character) || character == '-'
}

/// The name that the cursor is in, and the text of its line before it.
fn name_around(text: &str, offset: usize) -> (&str, Span) {
    let before = text[..offset].trim_end_matches(is_in_name);
    let end = text.len() - text[offset..].trim_start_matches(is_in_name).len();
    (before.rsplit(LINE_BREAKS).next().unwrap_or_default(), Span::new(before.len(), end))
}

/// `None` unless the cursor is in the list of an `ignore[…]`, in any language's comment.
pub fn rule_names(
    text: &str,
    offset: usize,
    rules: impl FnOnce() -> Vec<&'static RuleInfo>,
) -> Option<(Span, Vec<Candidate>)> {
    let (before, name) = name_around(text, offset);
    let (command, listed) = before.rsplit_once("motly:")?.1.split_once('[')?;
    if !["ignore", "ignore-file"].contains(&command.trim()) || listed.contains(']') {
        return None;
    }
    let mut rules = rules();
    rules.sort_by_key(|rule| rule.name);
    rules.dedup_by_key(|rule| rule.name);
    rules.retain(|rule| listed.split(',').all(|other| other.trim() != rule.name));
    let candidates = rules
        .iter()
        .filter_map(|rule| Candidate::for_rule(rule, rule.name.to_owned(), Sort::Value));
    Some((name, candidates.collect()))
}

/// `None` unless the cursor is after `schema=` on the `#!` line. Each mapped code has a description.
pub fn schema_codes(
    text: &str,
    offset: usize,
    mapped: impl FnOnce() -> Vec<(String, String)>,
) -> Option<(Span, Vec<Candidate>)> {
    let (_, name) = name_around(text, offset);
    let directive = text.get(content_start(text)..name.start())?.strip_prefix("#!")?;
    let is_quoted = directive.ends_with('"');
    let key = directive.trim_end_matches('"').trim_end().strip_suffix('=')?.trim_end();
    if key.rsplit([' ', '\t', ',']).next() != Some("schema") || directive.contains(LINE_BREAKS) {
        return None;
    }
    let built_in =
        [(META_SCHEMA, "A MOTLY schema."), (CONFIG_SCHEMA, "The configuration of motly.")];
    let codes = mapped()
        .into_iter()
        .chain(built_in.map(|(code, about)| (code.to_owned(), about.to_owned())));
    let candidates = codes.map(|(code, about)| Candidate {
        text: if is_quoted || code.chars().all(is_in_name) { code } else { quote(&code) },
        sort: Sort::Value,
        details: vec![about],
    });
    Some((name, candidates.collect()))
}
