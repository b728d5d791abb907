//! Holds tags against the vocabularies. The rules put the flaws into words.

use rustc_hash::FxHashMap;

use super::{Declared, Level, Tag, Tagged};
use crate::languages::malloy::vocabulary::{
    self, Definition, Expected, Place, RENDERER, near_miss,
};
use crate::languages::motly::schema::{Fault, Reading, Violation, validate_node};
use crate::limits::Limit;
use crate::text::{Span, Speller};

pub struct Flaw<'a> {
    pub on: Tagged<'a>,
    pub tag: Tag<'a>,
    /// Who passes over the tag, or refuses it.
    pub reader: &'static str,
    pub kind: FlawKind<'a>,
}

pub enum FlawKind<'a> {
    /// For a key, the names that its holder does take.
    Unknown(Vec<&'static str>),
    Misspelt(&'a str),
    /// It is a key of this tag beside it.
    Outside(Tag<'a>),
    /// It is read only in another place, or on another route.
    Elsewhere(&'static Definition),
    /// It is read only beside this key.
    Needs(&'static str),
    Lacks(&'static str),
    Value(Expected),
    Retired(Option<&'static str>),
    Unchecked(Limit),
}

impl Flaw<'_> {
    /// What is wrong: the value, or else the name.
    pub fn span(&self) -> Span {
        if matches!(self.kind, FlawKind::Value(_)) {
            self.tag.value_span()
        } else {
            self.tag.span()
        }
    }
}

pub struct Finder<'a> {
    pub declared: &'a Declared,
    /// The older renderer takes other keys and values, which no vocabulary lists.
    pub is_legacy: bool,
    pub speller: &'a Speller,
}

impl<'a> Finder<'a> {
    pub fn flaws(&self, on: Tagged<'a>) -> Vec<Flaw<'a>> {
        let is_declared = |tag: &Tag| on.tags.route.is_empty() && self.declared.has(tag.name());
        let tags = on.tags.root().keys().filter(|tag| !is_declared(tag));
        tags.flat_map(|tag| self.of_tag(on, tag)).collect()
    }

    fn of_tag(&self, on: Tagged<'a>, tag: Tag<'a>) -> Vec<Flaw<'a>> {
        let mut verdicts = on.tags.definitions(tag.name()).map(|it| self.under(on, tag, it));
        let reader = vocabulary::chief_reader(on.tags.route);
        let flaw = |kind| Flaw { on, tag, reader, kind };
        let Some(mut flaws) = verdicts.next() else {
            let kind = holder_beside(tag).map(FlawKind::Outside).or_else(|| self.unread(tag));
            // It had its finding where it was written, unless the place is what is wrong.
            let is_news = |kind: &FlawKind| {
                tag.level() > Level::Inherited || matches!(kind, FlawKind::Elsewhere(_))
            };
            return kind.filter(is_news).map(flaw).into_iter().collect();
        };
        // What one reader takes is no fault, whatever the others make of it.
        for others in verdicts {
            flaws = agreed(flaws, others);
        }
        let is_valued_flag = |it: &Flaw| {
            it.tag.node == tag.node && matches!(&it.kind, FlawKind::Value(it) if it.is_flag())
        };
        match flaws.iter().any(is_valued_flag).then(|| holder_beside(tag)).flatten() {
            Some(holder) => vec![flaw(FlawKind::Outside(holder))],
            None => flaws,
        }
    }

    /// Why no reader takes a tag where it stands.
    fn unread(&self, tag: Tag<'a>) -> Option<FlawKind<'a>> {
        let (route, places) = (tag.set.route, tag.set.places);
        let named = vocabulary::named(tag.name());
        let here = named.clone().find(|it| it.is_at(route, places));
        if let Some((sibling, _)) = here.and_then(|it| it.property.requires.first()) {
            let is_key = vocabulary::at(route, places).any(|it| it.has_key(tag.name()));
            return Some(if is_key {
                FlawKind::Unknown(Vec::new())
            } else {
                FlawKind::Needs(sibling)
            });
        }
        // Of the tags on another route, only the chief ones are unmistakable.
        let is_meant = |it: &&Definition| {
            it.route == route || ["experimental", "persist", "preaggregate"].contains(&it.name)
        };
        let distance = |it: &&Definition| (!places.contains(&it.place), it.route != route);
        if let Some(elsewhere) =
            named.filter(|it| it.stands_alone()).filter(is_meant).min_by_key(distance)
        {
            return Some(FlawKind::Elsewhere(elsewhere));
        }
        let known = vocabulary::at(route, &Place::ALL).filter(|it| it.stands_alone());
        let declared = self.declared.names.iter().map(String::as_str);
        let names = known.map(|it| it.name).chain(declared.filter(|_| route.is_empty()));
        let near = near_miss(tag.name(), names).filter(|_| !vocabulary::is_known(tag.name()));
        let is_taken = route.is_empty() && self.declared.takes_all;
        near.map(FlawKind::Misspelt).or((!is_taken).then(|| FlawKind::Unknown(Vec::new())))
    }

    fn under(&self, on: Tagged<'a>, tag: Tag<'a>, own: &'static Definition) -> Vec<Flaw<'a>> {
        let narrowed = own.narrowed(tag.text().as_deref());
        let (schema, constraint) = (narrowed.schema, narrowed.property.constraint);
        let found = validate_node(schema, constraint, &tag.set.model, tag.node, Reading::Text);
        let mut violations = Vec::new();
        match found {
            Ok(found) => flatten(found, &mut violations),
            Err((limit, _)) => {
                return vec![Flaw {
                    on,
                    tag,
                    reader: own.reader,
                    kind: FlawKind::Unchecked(limit),
                }];
            }
        }
        let flaws = violations.into_iter().filter_map(|violation| {
            let at = Tag { node: violation.node, ..tag };
            let kind = match violation.fault {
                Fault::Unknown(rule) => {
                    self.unknown_key(at, rule.properties.keys().map(|it| &**it))
                }
                _ if self.is_legacy && own.reader == RENDERER => return None,
                Fault::Missing(key) if !on.tags.is_open => FlawKind::Lacks(key),
                Fault::Requires(key) if !on.tags.is_open => FlawKind::Needs(key),
                Fault::Deprecated(advice) => FlawKind::Retired(advice),
                // The value has chosen the chart, which takes none itself.
                _ if at.node == tag.node && !std::ptr::eq(own, narrowed) => return None,
                Fault::WrongType(_) | Fault::Unrefined(_) => {
                    FlawKind::Value(narrowed.expected_at(&at.path()[1..]))
                }
                _ => return None,
            };
            let is_unsure = self.is_legacy && matches!(kind, FlawKind::Unknown(_));
            (!is_unsure).then_some(Flaw { on, tag: at, reader: own.reader, kind })
        });
        flaws.collect()
    }

    fn unknown_key(&self, key: Tag, names: impl Iterator<Item = &'static str>) -> FlawKind<'a> {
        let names: Vec<&'static str> = names.collect();
        let loosely = || {
            let is_other_key = vocabulary::is_known(key.name());
            self.speller.nearest(key.name(), names.iter().copied()).filter(|_| !is_other_key)
        };
        match near_miss(key.name(), names.iter().copied()).or_else(loosely) {
            Some(near) => FlawKind::Misspelt(near),
            None => FlawKind::Unknown(names),
        }
    }
}

/// A union fails as its closest member does.
fn flatten<'s>(violations: Vec<Violation<'s>>, flat: &mut Vec<Violation<'s>>) {
    for violation in violations {
        match &violation.fault {
            Fault::NoMember { trial, .. } => flatten(trial.violations.clone(), flat),
            _ => flat.push(violation),
        }
    }
}

/// The flaws that remain under two readers. One that refuses a key has no view on what is in it.
fn agreed<'a>(ours: Vec<Flaw<'a>>, theirs: Vec<Flaw<'a>>) -> Vec<Flaw<'a>> {
    let nodes = |flaws: &[Flaw]| -> FxHashMap<_, bool> {
        let is_vague = |it: &Flaw| matches!(it.kind, FlawKind::Unknown(_));
        flaws.iter().map(|it| (it.tag.node, is_vague(it))).collect()
    };
    let (our_nodes, their_nodes) = (nodes(&ours), nodes(&theirs));
    let is_below = |flaw: &Flaw, nodes: &FxHashMap<_, bool>| {
        flaw.tag.set.model.tree.lineage(flaw.tag.node).skip(1).any(|it| nodes.contains_key(&it))
    };
    // Where both mind the same key, the one with a name to offer speaks.
    let takes_over = |it: &Flaw| our_nodes.get(&it.tag.node) == Some(&true);
    let kept = ours.into_iter().filter(|it| {
        is_below(it, &their_nodes)
            || their_nodes.get(&it.tag.node).is_some_and(|&is_vague| is_vague || !takes_over(it))
    });
    let added = theirs
        .into_iter()
        .filter(|it| is_below(it, &our_nodes) || (takes_over(it) && !their_nodes[&it.tag.node]));
    kept.chain(added).collect()
}

/// The tag beside this one that has a key of its name.
fn holder_beside(tag: Tag) -> Option<Tag> {
    let takes_it = |definition: &'static Definition| {
        let holder = tag.set.get(definition.name).filter(|holder| holder.node != tag.node)?;
        definition.narrowed(holder.text().as_deref()).has_key(tag.name()).then_some(holder)
    };
    vocabulary::at(tag.set.route, tag.set.places).find_map(takes_it)
}
