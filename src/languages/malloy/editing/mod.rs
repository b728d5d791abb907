//! What an editor asks about the tags in a Malloy text. Outside annotations there is no answer.

mod names;

use std::borrow::Cow;

use indexmap::IndexMap;
use names::{Named, holds_givens};

use super::reading::{Reading, readings};
use super::scanner::{Annotation, scan};
use super::structure::{Object, ObjectId, Outline, Role};
use super::tags::{Declared, Tag, TagSet, with_tags};
use super::vocabulary::{self, Definition, Place, ROUTES, properties_at};
use super::{cells, imports};
use crate::diagnostic::Place as Location;
use crate::engine::{LintContext, SchemaRequest};
use crate::languages::motly::editing::completion::{Candidate, Cursor, Sort, values, with_cursor};
use crate::languages::motly::editing::hover::{Hover, describe};
use crate::languages::motly::model::{Key, NodeId, show_path};
use crate::languages::motly::schema::{ConstraintId, Scalar, Schema};
use crate::languages::motly::schema_file;
use crate::languages::motly::syntax::literal::spell_name;
use crate::text::Span;

/// The annotation under the cursor, and what it is on.
struct Spot<'a> {
    annotation: &'a Annotation<'a>,
    outline: &'a Outline,
    id: ObjectId,
    object: &'a Object,
    /// Those of the object's other annotations, and of this one if it parses.
    tags: Option<&'a TagSet<'a>>,
    /// The one in `malloy.tags`.
    own_schema: Option<&'a Schema>,
    declared: &'a Declared,
    context: &'a LintContext<'a>,
}

fn with_spot<R>(
    text: &str,
    offset: usize,
    context: &LintContext,
    work: impl FnOnce(&Spot) -> Option<R>,
) -> Option<R> {
    let scan = scan(text, &cells::of(text).code);
    let index = scan.annotation_at(offset)?;
    let annotation = Some(&scan.annotations[index]).filter(|it| ROUTES.contains(&it.route))?;
    let options = &context.options.malloy;
    let readings = readings(text, &scan, options, &Default::default());
    let imports = imports::of(text, &scan, context.resolver);
    let outline = &Outline::of(text, &scan, readings.iter().map(Reading::note).collect(), &imports);
    let id = outline.owners[index]?;
    let is_rendered = annotation.route.is_empty();
    let path = options.tag_schema.as_deref().filter(|_| is_rendered);
    let file = path.and_then(|path| context.resolver.schema(SchemaRequest::Url(path))?.ok());
    let own_schema = file.as_deref().and_then(|it| schema_file::compiled(it)?.schema.as_ref());
    let declared = &if is_rendered { Declared::of(context) } else { Declared::default() };
    with_tags(outline, &[], |gathered| {
        let (object, tags) = (&outline.objects[id], gathered.rendered[id]);
        work(&Spot { annotation, outline, id, object, tags, own_schema, declared, context })
    })
}

fn at_cursor<R>(
    text: &str,
    offset: usize,
    context: &LintContext,
    work: impl FnOnce(&Spot, Cursor) -> Option<R>,
) -> Option<R> {
    with_spot(text, offset, context, |spot| {
        let content = &spot.annotation.content;
        // Directly after the marker, a word would become the route.
        let at = content.own_offset(offset).filter(|&at| at > 0)?;
        with_cursor(&[], &content.text, at, |cursor| work(spot, cursor))
    })
}

/// Where the field, view, query, source, given or dashboard that a tag names is defined.
pub fn definition(text: &str, offset: usize, context: &LintContext) -> Option<Location> {
    with_spot(text, offset, context, |spot| spot.definition(offset))
}

/// The candidates in order, and the span that each would replace.
pub fn complete(
    text: &str,
    offset: usize,
    context: &LintContext,
) -> Option<(Span, Vec<Candidate>)> {
    at_cursor(text, offset, context, |spot, cursor| {
        let candidates = match cursor.kind {
            Some(_) if holds_givens(cursor.path) => spot.given_keys(),
            Some(_) => spot.keys(&cursor),
            None => spot.values(&cursor),
        };
        Some((spot.annotation.content.host_span(cursor.word), candidates))
    })
}

pub fn hover(text: &str, offset: usize, context: &LintContext) -> Option<Hover> {
    at_cursor(text, offset, context, |spot, cursor| {
        let word =
            Some(cursor.word.of(&spot.annotation.content.text)).filter(|it| !it.is_empty())?;
        let own_key = cursor.kind.map(|_| Key::Name(word));
        let path: Vec<Key> = cursor.path.iter().copied().chain(own_key).collect();
        let details = spot.explanation(&cursor, &path)?;
        let span = spot.annotation.content.host_span(cursor.word);
        Some(Hover { span, headline: show_path(&path), details })
    })
}

/// The text at a path in the annotation that is being typed.
fn typed_text<'c>(cursor: &Cursor<'c>, path: &[&str]) -> Option<Cow<'c, str>> {
    let node =
        path.iter().try_fold(NodeId::ROOT, |node, key| cursor.model.child(node, Key::Name(key)));
    cursor.model.value(node?)?.value().as_text()
}

fn description(schema: &Schema, constraint: ConstraintId) -> Option<String> {
    schema.references(constraint).find_map(|it| it.description.clone())
}

impl Spot<'_> {
    /// The definitions that govern what lies at the path, which is not empty.
    fn definitions(&self, cursor: &Cursor, path: &[Key]) -> Vec<&'static Definition> {
        let name = path.first().map(|key| key.name()).unwrap_or_default();
        let chosen =
            typed_text(cursor, &[name]).or_else(|| self.tags?.get(name).and_then(Tag::text));
        let has_keys = path.len() > 1 || cursor.kind.is_some() && !cursor.path.is_empty();
        let named = vocabulary::at(self.annotation.route, Place::of(self.object))
            .filter(|it| it.name == name);
        named.map(|it| it.narrowed(chosen.as_deref().filter(|_| has_keys))).collect()
    }

    fn keys(&self, cursor: &Cursor) -> Vec<Candidate> {
        let mut found: IndexMap<&str, Option<String>> = IndexMap::new();
        let mut add = |name, text: Option<String>| {
            found.entry(name).or_insert(text);
        };
        if let Some((_, keys)) = cursor.path.split_first() {
            for tag in self.definitions(cursor, cursor.path) {
                for (name, property) in tag.keys_at(keys) {
                    add(name, description(tag.schema, property.constraint));
                }
            }
        } else {
            let fitting = vocabulary::at(self.annotation.route, Place::of(self.object));
            for tag in
                fitting.filter(|it| !it.is_retired() && (it.stands_alone() || !it.route.is_empty()))
            {
                add(tag.name, description(tag.schema, tag.property.constraint));
            }
        }
        if let Some(schema) = self.own_schema {
            for (name, property) in properties_at(schema, cursor.path) {
                add(name, description(schema, property.constraint));
            }
        }
        self.declared
            .names
            .iter()
            .filter(|_| cursor.path.is_empty())
            .for_each(|name| add(name, None));
        let candidates = found.into_iter().map(|(name, text)| Candidate {
            text: spell_name(name).into_owned(),
            sort: Sort::Key,
            details: Vec::from_iter(text),
        });
        candidates.collect()
    }

    fn given_keys(&self) -> Vec<Candidate> {
        let givens = self.names(Named::TopLevel(Role::Given), None).into_iter();
        let key = |name: String| spell_name(&name).into_owned();
        givens
            .map(|name| Candidate { text: key(name), sort: Sort::Key, details: Vec::new() })
            .collect()
    }

    fn values(&self, cursor: &Cursor) -> Vec<Candidate> {
        let mut found: IndexMap<String, Sort> = IndexMap::new();
        let as_value = |name: String| (Scalar::String(name).spelt(), Sort::Path);
        for tag in self.definitions(cursor, cursor.path) {
            let expected = tag.expected_at(&cursor.path[1..]);
            let field = expected.is_field.then(|| Named::field(cursor.path));
            if let Some(named) = Named::in_project(cursor.path).or(field) {
                let source = typed_text(cursor, &["suggest", "source"]);
                found.extend(self.names(named, source.as_deref()).into_iter().map(as_value));
            } else if !expected.is_flag() {
                found.extend(
                    expected
                        .words
                        .into_iter()
                        .chain(expected.default)
                        .map(|word| (word, Sort::Value)),
                );
            }
        }
        let own = self.own_schema.filter(|_| self.declared.has(cursor.path[0].name()));
        let own = own.map(|schema| values(Some(schema), cursor.path, cursor.typed));
        let known =
            found.into_iter().map(|(text, sort)| Candidate { text, sort, details: Vec::new() });
        known.chain(own.unwrap_or_default()).collect()
    }

    fn explanation(&self, cursor: &Cursor, path: &[Key]) -> Option<Vec<String>> {
        let keys = path.get(1..)?;
        let known = self.definitions(cursor, path).into_iter().find_map(|tag| {
            let (constraint, expected) = (tag.constraint_at(keys)?, tag.expected_at(keys));
            let takes = Some(expected.phrase().replace('`', ""))
                .filter(|it| !it.is_empty() && !expected.is_flag());
            let inner: Vec<&str> = tag.keys_at(keys).iter().map(|&(name, _)| name).collect();
            let reader = if tag.is_retired() { "No longer read by" } else { "Read by" };
            let lines = [
                description(tag.schema, constraint),
                takes.map(|phrase| format!("Value: {phrase}.")),
                (!inner.is_empty()).then(|| format!("Keys: {}.", inner.join(", "))),
                Some(format!("{reader} {}.", tag.reader)),
            ];
            Some(lines.into_iter().flatten().collect())
        });
        known.or_else(|| {
            let schema = self.own_schema?;
            Some(describe(schema, *schema.constraints_at(path).first()?))
        })
    }
}
