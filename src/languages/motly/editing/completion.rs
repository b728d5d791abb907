//! What may be typed at the cursor.
//!
//! The half-typed word is swapped for a marker that parses as a key or a value. Where the marker
//! lands in the tree says what is being typed.

use indexmap::IndexMap;

pub use super::candidate::{Candidate, Sort};
use super::hover::describe;
use super::type_names::type_names;
use super::{Repaired, node_at, schema_in, start_of, walk};
use crate::engine::{Catalogue, SchemaFile};
use crate::languages::motly::model::{Key, Model};
use crate::languages::motly::output::Query;
use crate::languages::motly::schema::{self, Form, Refinement, Schema, ValueType};
use crate::languages::motly::syntax::literal::{bare_length, is_bare_character, spell_name};
use crate::languages::motly::syntax::{self, Document, Kind};
use crate::text::{LINE_BREAKS, Span, line_end};

const MARKER: &str = "_cursor_";
const CONSTANTS: [&str; 4] = ["@true", "@false", "@none", "@env."];

/// The candidates in order, and the span that each would replace. `lower` are the layers below the text.
pub fn complete(
    lower: &[&Document],
    text: &str,
    offset: usize,
    schema: Option<&SchemaFile>,
    rules: &Catalogue,
) -> Option<(Span, Vec<Candidate>)> {
    with_cursor(lower, text, offset, |Cursor { word, typed, model, path, kind }| {
        let is_built_in =
            |code| schema.zip(schema::built_in(code)).is_some_and(|(a, b)| std::ptr::eq(a, &*b));
        let may_be_schema = schema.is_none() || is_built_in(schema::META_SCHEMA);
        let lists_rules = is_built_in(schema::CONFIG_SCHEMA)
            && matches!(
                path,
                [Key::Name("rules")] | [Key::Name("overrides"), _, Key::Name("rules")]
            );
        let schema = schema.and_then(schema_in);
        Some(match kind {
            Some(kind) if lists_rules && kind != Kind::Delete => (word, rule_keys(rules)),
            Some(kind) => (word, keys(model, schema.filter(|_| kind != Kind::Delete), path)),
            None if typed.starts_with('$') => {
                let (kept, candidates) = reference_paths(model, path, typed)?;
                (Span::new(word.start() + kept, word.end()), candidates)
            }
            None => {
                let types = may_be_schema.then(|| type_names(model, path, typed)).flatten();
                (word, types.unwrap_or_else(|| values(schema, path, typed)))
            }
        })
    })
}

/// Whether these are only the constants that any key could take.
pub fn is_uninformed(candidates: &[Candidate]) -> bool {
    candidates.iter().map(|candidate| candidate.text.as_str()).eq(CONSTANTS)
}

fn rule_keys(rules: &Catalogue) -> Vec<Candidate> {
    rules
        .all()
        .filter_map(|rule| Candidate::for_rule(rule, spell_name(rule.name).into_owned(), Sort::Key))
        .collect()
}

/// What is being typed.
pub struct Cursor<'c> {
    pub word: Span,
    /// The part of the word before the cursor.
    pub typed: &'c str,
    /// That of the text around it.
    pub model: &'c Model<'c>,
    /// For a key, the path of its holder. For a value, its own path.
    pub path: &'c [Key<'c>],
    /// For a key, the kind of its statement.
    pub kind: Option<Kind>,
}

pub fn with_cursor<R>(
    lower: &[&Document],
    text: &str,
    offset: usize,
    work: impl FnOnce(Cursor) -> Option<R>,
) -> Option<R> {
    let word = word_around(text, offset);
    // If the rest of the line is broken too, the repair blanks the marker with it.
    let marked = [word.end(), line_end(text, offset)]
        .map(|rest| format!("{}{MARKER}{}", &text[..word.start()], &text[rest..]));
    let repaired = marked
        .iter()
        .map(|marked| Repaired::of(marked))
        .find(|repaired| repaired.text[word.start()..].starts_with(MARKER))?;
    let document = repaired.parse();
    let (path, kind) = marker_place(&document, word.start())?;
    let model = &Model::evaluate(lower.iter().copied().chain([&document]));
    work(Cursor { word, typed: &text[word.start()..offset], model, path: &path, kind })
}

/// The reference, constant, open string or single name that the cursor is in.
fn word_around(text: &str, offset: usize) -> Span {
    let line = text[..offset].rsplit(LINE_BREAKS).next().unwrap_or_default();
    let end = offset + bare_length(&text[offset..]);
    let is_in_reference =
        |opener: usize| line[..opener].ends_with(['$', '^', '.']) && line.contains('$');
    if let Some((opener, quote)) = open_quote(line).filter(|&(opener, _)| !is_in_reference(opener))
    {
        return Span::new(
            offset - line.len() + opener,
            end + usize::from(text[end..].starts_with(quote)),
        );
    }
    let in_reference = |c: char| is_bare_character(c) || "^.[]`-".contains(c);
    let start = match line.trim_end_matches(in_reference).strip_suffix(['$', '@']) {
        Some(before) => before.len(),
        // A name with hyphens is typed in one go, and gets its backticks from the candidate.
        None => {
            let before = line.trim_end_matches(|c| is_bare_character(c) || c == '-');
            line.len() - line[before.len()..].trim_start_matches('-').len()
        }
    };
    Span::new(offset - line.len() + start, end)
}

/// The quote that is still open at the end of the line, and its offset.
fn open_quote(line: &str) -> Option<(usize, char)> {
    let (mut open, mut characters) = (None, line.char_indices());
    while let Some((at, character)) = characters.next() {
        match (character, open) {
            ('\\', Some(_)) => _ = characters.next(),
            ('"' | '\'' | '`', None) => open = Some((at, character)),
            (_, Some((_, quote))) if character == quote => open = None,
            _ => {}
        }
    }
    open
}

fn marker_place<'a>(
    document: &'a Document<'a>,
    start: usize,
) -> Option<(Vec<Key<'a>>, Option<Kind>)> {
    let mut place = None;
    walk(&document.statements, &mut Vec::new(), &mut |statement, path| {
        if let Some(index) = statement.path.iter().position(|name| name.span.start() == start) {
            place = Some((
                path[..path.len() - statement.path.len() + index].to_vec(),
                Some(statement.kind),
            ));
        } else if statement.value().is_some_and(|value| value.span.start() == start) {
            place = Some((path.to_vec(), None));
        }
    });
    place
}

fn existing_keys<'a>(model: &Model<'a>, path: &[Key]) -> impl Iterator<Item = &'a str> {
    let properties = node_at(model, path).map(|node| model.properties(node)).unwrap_or_default();
    properties.into_iter().map(|child| model.tree[child].key.name()).filter(|name| *name != MARKER)
}

/// The schema's keys that are not there yet, required ones first; then those that are.
fn keys(model: &Model, schema: Option<&Schema>, holder: &[Key]) -> Vec<Candidate> {
    let mut found: IndexMap<&str, (u8, Vec<String>)> =
        existing_keys(model, holder).map(|name| (name, (2, Vec::new()))).collect();
    for (schema, form) in schema
        .iter()
        .flat_map(|schema| schema.forms_at(holder).into_iter().map(move |form| (schema, form)))
    {
        let Form::Node(rule) = form else { continue };
        for (name, property) in &rule.properties {
            found.entry(name).or_insert((u8::from(!property.is_required), Vec::new())).1 =
                describe(schema, property.constraint);
        }
    }
    found.sort_by(|_, (a, _), _, (b, _)| a.cmp(b));
    found
        .into_iter()
        .map(|(name, (_, details))| Candidate {
            text: spell_name(name).into_owned(),
            sort: Sort::Key,
            details,
        })
        .collect()
}

pub fn values(schema: Option<&Schema>, path: &[Key], typed: &str) -> Vec<Candidate> {
    let mut found: IndexMap<String, Sort> = IndexMap::new();
    let rules =
        schema.iter().flat_map(|schema| schema.forms_at(path)).filter_map(|form| match form {
            Form::Node(rule) => rule.value.as_ref(),
            Form::Reference(_, refined) => refined.as_ref(),
            _ => None,
        });
    for rule in rules {
        for (refinement, _) in &rule.refinements {
            let Refinement::Enum(members) = refinement else { continue };
            let spelt = members.iter().map(|member| match member {
                schema::Scalar::String(text) if typed.starts_with('"') => {
                    syntax::literal::quote(text)
                }
                _ => member.spelt(),
            });
            found.extend(spelt.map(|text| (text, Sort::Value)));
        }
        if rule.kind == ValueType::Boolean {
            found.extend(
                CONSTANTS[..2].iter().map(|constant| ((*constant).to_owned(), Sort::Constant)),
            );
        }
    }
    if typed.starts_with('@') || (typed.is_empty() && found.is_empty()) {
        found.extend(CONSTANTS.map(|constant| (constant.to_owned(), Sort::Constant)));
    }
    found.into_iter().map(|(text, sort)| Candidate { text, sort, details: Vec::new() }).collect()
}

/// The keys that may come next in the reference `typed`, and how much of it they leave alone.
fn reference_paths(model: &Model, path: &[Key], typed: &str) -> Option<(usize, Vec<Candidate>)> {
    let after_carets = typed[1..].trim_start_matches('^');
    let ups = typed.len() - 1 - after_carets.len();
    let (settled, last) = after_carets.rsplit_once('.').unwrap_or(("", after_carets));
    let settled = Some(settled.trim_start_matches('.'))
        .filter(|settled| !settled.is_empty())
        .map(Query::parse)
        .transpose()
        .ok()?;
    let holder =
        [start_of(path, ups), &settled.as_ref().map(Query::keys).unwrap_or_default()].concat();
    // Only `$^.key` works in every reader.
    let dot = if ups > 0 && !after_carets.contains('.') { "." } else { "" };
    let others = existing_keys(model, &holder)
        .filter(|&name| [&holder[..], &[Key::Name(name)]].concat() != path);
    Some((
        typed.len() - last.len(),
        others
            .map(|name| Candidate {
                text: format!("{dot}{}", spell_name(name)),
                sort: Sort::Path,
                details: Vec::new(),
            })
            .collect(),
    ))
}
