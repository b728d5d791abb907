//! What some annotations do today: the tags and keys in them that a reader acts on.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{Finder, FlawKind, Tag, TagSet, Tagged, forms};
use crate::engine::Fragment;
use crate::languages::malloy::cuts::SPARE_NODES;
use crate::languages::malloy::groups::JOINT;
use crate::languages::malloy::reading::Reading;
use crate::languages::malloy::structure::Object;
use crate::languages::malloy::token::is_one_of;
use crate::languages::malloy::vocabulary::{self, Place, ROUTES};
use crate::languages::motly::model::{Model, NodeId};
use crate::languages::motly::syntax::{self, Kind, Statement};
use crate::text::{Span, code};

pub const HIDDEN: &str = "hidden";
/// What `-...` deletes.
const ALL_TAGS: &str = "...";
/// Stands for a route that has no vocabulary.
const OTHER_ROUTE: &str = "()";

/// One tag, key or deletion that works.
#[derive(Default)]
pub struct Effect {
    /// Where its name is written, then those of the keys that hold it.
    pub names: Vec<Span>,
    /// A value that its reader takes, and the statement that gave it.
    pub value: Option<(String, Span)>,
    /// Whether we know who reads it. If not, a rule may rightly take it for a slip.
    pub is_certain: bool,
    /// Whether it has its way over rivals: the chart that is drawn, or an `experimental` that allows all.
    pub prevails: bool,
    /// Whether data may show without it. So it may with any tag of the project's own.
    pub may_guard_data: bool,
}

#[derive(Default)]
pub struct Effects {
    /// By route, and by path as a code span.
    pub tags: IndexMap<(String, String), Effect>,
    /// Whether they delete `hidden`, which the object may inherit.
    pub unhides: bool,
}

impl Effects {
    /// Prose counts too, since Malloy does not tell it from tags. `None` if clones make them huge.
    pub fn of(readings: &[&Reading], object: &Object, finder: &Finder) -> Option<Self> {
        let mut by_route: IndexMap<&str, Fragment> = IndexMap::new();
        for reading in readings.iter().filter(|it| it.is_sound) {
            let joined = by_route.entry(reading.annotation.route).or_default();
            joined.push_filler(JOINT);
            joined.append(&reading.annotation.content);
        }
        let mut effects = Self::default();
        for (&route, fragment) in &by_route {
            let document = syntax::parse(&fragment.text);
            if route.is_empty() {
                effects.add_deletions(&document.statements, fragment, finder);
            }
            let model = Model::evaluate([&document]);
            if model.tree.node_count() > fragment.text.len() + SPARE_NODES {
                return None;
            }
            let tags = &TagSet {
                route: ROUTES.into_iter().find(|it| *it == route).unwrap_or(OTHER_ROUTE),
                places: Place::of(object),
                fragment,
                model,
                ends: [0; 2],
                is_open: false,
            };
            effects.add(route, Tagged { object, tags }, finder);
        }
        Some(effects)
    }

    /// A deletion works on what the object inherits, which may come from another file.
    fn add_deletions(&mut self, statements: &[Statement], fragment: &Fragment, finder: &Finder) {
        let is_read = |name: &str| vocabulary::is_known(name) || finder.declared.has(name);
        for statement in statements {
            let path: Vec<&str> = statement.path.iter().map(|name| name.text()).collect();
            let deleted = match (statement.kind, path.first()) {
                (Kind::Clear, _) => ALL_TAGS.to_owned(),
                (Kind::Delete, Some(name)) if is_read(name) => path.join("."),
                _ => continue,
            };
            self.unhides |= [HIDDEN, ALL_TAGS].contains(&deleted.as_str());
            let effect =
                Effect { names: vec![fragment.host_span(statement.span)], ..Effect::default() };
            self.tags.insert((String::new(), code(&format!("-{deleted}"))), effect);
        }
    }

    fn add<'a>(&mut self, route: &str, on: Tagged<'a>, finder: &Finder<'a>) {
        let flaws = if on.tags.route == OTHER_ROUTE { Vec::new() } else { finder.flaws(on) };
        let flaws: FxHashMap<NodeId, &FlawKind> =
            flaws.iter().map(|it| (it.tag.node, &it.kind)).collect();
        let prevailing = prevailing(on.tags);
        let mut waiting: Vec<Tag> = on.tags.root().keys().rev().collect();
        while let Some(tag) = waiting.pop() {
            let flaw = flaws.get(&tag.node).copied();
            if flaw.is_some_and(|flaw| is_idle(tag, flaw, finder.is_legacy)) {
                continue;
            }
            waiting.extend(tag.keys().rev());
            let is_plain_tag = route.is_empty() && tag.is_top_level();
            let is_declared = is_plain_tag && finder.declared.has(tag.name());
            let is_certain = if tag.is_top_level() {
                is_declared || vocabulary::at(route, &Place::ALL).any(|it| it.name == tag.name())
            } else {
                vocabulary::is_known(tag.name())
            };
            let effect = Effect {
                names: names(tag),
                value: if flaw.is_none() { value(tag) } else { None },
                is_certain,
                prevails: prevailing.contains(&tag.node),
                may_guard_data: is_declared || (is_plain_tag && tag.name() == HIDDEN),
            };
            self.tags.insert((route.to_owned(), tag.shown()), effect);
        }
    }
}

/// Whether the flaw keeps the tag from doing what it says.
fn is_idle(tag: Tag, flaw: &FlawKind, is_legacy: bool) -> bool {
    match flaw {
        FlawKind::Unknown(_) | FlawKind::Misspelt(_) | FlawKind::Outside(_) => true,
        FlawKind::Elsewhere(_) | FlawKind::Needs(_) | FlawKind::Retired(_) => !is_legacy,
        FlawKind::Lacks(_) | FlawKind::Unchecked(_) => false,
        // What `hidden=false` hides stays hidden until its author says otherwise.
        FlawKind::Value(_) if tag.name() == HIDDEN => false,
        FlawKind::Value(expected) if expected.is_flag() => says_no(tag),
        FlawKind::Value(_) => tag.value().is_none() && tag.keys().next().is_none(),
    }
}

pub fn says_no(flag: Tag) -> bool {
    flag.text().is_some_and(|text| is_one_of(&text, &["false", "no", "off", "0"]))
}

fn prevailing<'a>(tags: &'a TagSet<'a>) -> Vec<NodeId> {
    let winners = match tags.route {
        "" => vec![forms::forms(tags).first().copied(), forms::formats(tags).first().copied()],
        "!" => vec![tags.get("experimental").filter(|it| it.keys().next().is_none())],
        _ => Vec::new(),
    };
    winners.into_iter().flatten().map(|tag| tag.node).collect()
}

fn names(tag: Tag) -> Vec<Span> {
    let lineage = tag.set.model.tree.lineage(tag.node).filter(|&node| node != NodeId::ROOT);
    lineage.map(|node| Tag { node, ..tag }.span()).collect()
}

fn value(tag: Tag) -> Option<(String, Span)> {
    let value = tag.value()?;
    let text = value.as_text().map_or_else(|| value.raw.to_owned(), String::from);
    Some((text, tag.set.fragment.host_span(tag.statement()?.span)))
}
