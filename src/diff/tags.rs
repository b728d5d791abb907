//! Compares the tags of two versions of a Malloy model.

use std::sync::{Arc, LazyLock};

use indexmap::IndexMap;
use serde_json::Value;

use super::align::{Mark, Match, align};
use super::cause::{self, Clue, Mention, Role};
use super::compare::differences;
use super::node::Node;
use super::summary::Change;
use crate::languages::malloy::inspection::{MODEL_PATH, RouteTags, Tagged};
use crate::languages::motly::model::{Key, show_path};
use crate::text::Source;

static NO_TAGS: LazyLock<Value> = LazyLock::new(|| Value::Object(serde_json::Map::new()));

/// A model's objects, and the text of its own file.
type Model<'t> = (&'t [Tagged], &'t Arc<Source>);

/// An object's tags on one route, in each version that has any, with the object's path there.
type Pair<'t> = [Option<(&'t str, &'t RouteTags)>; 2];

pub fn has_path(objects: &[Tagged], path: &[Key]) -> bool {
    let holder = object_path(path);
    objects.iter().any(|object| is_within(&object.path, &holder))
}

/// Only those on the object at `only`, and on what it holds.
pub fn changes(old: Model, new: Model, only: &[Key]) -> Vec<Change> {
    let holder = object_path(only);
    let mut changes = Vec::new();
    for (old_group, new_group) in matched_groups(old.0, new.0) {
        for pair in pairs_in([old_group, new_group]) {
            let Some((object, RouteTags { route, .. })) = pair[1].or(pair[0]) else { continue };
            if is_within(object, &holder) {
                changes.extend(changes_in(pair, [old.1, new.1], &prefix(object, route)));
            }
        }
    }
    changes
}

fn object_path(path: &[Key]) -> String {
    if path == [Key::Name(MODEL_PATH)] { MODEL_PATH.to_owned() } else { show_path(path) }
}

fn is_within(path: &str, holder: &str) -> bool {
    let is_below = |rest: &str| rest.is_empty() || rest.starts_with(['.', '[']);
    holder.is_empty() || path.strip_prefix(holder).is_some_and(is_below)
}

/// Reads as the annotation does: `orders.total #`, `orders #(docs)` or `##!`.
fn prefix(object: &str, route: &str) -> String {
    if object == MODEL_PATH { format!("{object}{route}") } else { format!("{object} #{route}") }
}

/// The named objects, and then each `run:` with what it holds. A run is known by its query.
fn matched_groups<'t>(old: &'t [Tagged], new: &'t [Tagged]) -> Vec<(&'t [Tagged], &'t [Tagged])> {
    let split = |objects: &'t [Tagged]| {
        let first_run = objects.iter().position(|it| it.query.is_some()).unwrap_or(objects.len());
        let (named, runs) = objects.split_at(first_run);
        (named, Vec::from_iter(runs.chunk_by(|_, next| next.query.is_none())))
    };
    let marks = |runs: &[&[Tagged]]| {
        Vec::from_iter(runs.iter().map(|run| Mark::Content(run[0].query.unwrap_or_default())))
    };
    let ((old_named, old_runs), (new_named, new_runs)) = (split(old), split(new));
    let mut groups = vec![(old_named, new_named)];
    for matched in align(&marks(&old_runs), &marks(&new_runs)) {
        groups.push(match matched {
            Match::Removed(from) => (old_runs[from], &[]),
            Match::Added(to) => (&[], new_runs[to]),
            Match::Kept(from, to) | Match::Moved(from, to) => (old_runs[from], new_runs[to]),
        });
    }
    groups
}

fn pairs_in(groups: [&[Tagged]; 2]) -> Vec<Pair<'_>> {
    let mut pairs: IndexMap<(&str, &str), Pair> = IndexMap::new();
    for (side, group) in groups.into_iter().enumerate() {
        let run = group.first().filter(|first| first.query.is_some());
        for object in group {
            let path_in_run = &object.path[run.map_or(0, |run| run.path.len())..];
            for tags in &object.routes {
                let pair = pairs.entry((path_in_run, &tags.route)).or_default();
                pair[side] = Some((&object.path, tags));
            }
        }
    }
    pairs.into_values().collect()
}

fn changes_in(pair: Pair, sources: [&Arc<Source>; 2], prefix: &str) -> Vec<Change> {
    let [old, new] = pair.map(|side| Node::Json(side.map_or(&NO_TAGS, |(_, it)| &it.tags)));
    let mut changes = Vec::new();
    for found in differences(old, new, &[]) {
        let tag = found.new_path.first().map_or("", |key| key.name());
        let [before, after] = [0, 1].map(|side| annotations_with(tag, pair[side], sources[side]));
        let mut difference = found.difference;
        let (old_clues, new_clues) =
            (Clue::by_text(&before, &after), Clue::by_text(&after, &before));
        let mut cause = cause::choose(difference.kind, &old_clues, &new_clues);
        // An object's other annotations stand beside this one, and do not carry it.
        if let Some(cause) = &mut cause {
            cause.via.clear();
        }
        difference.path = format!("{prefix} {}", difference.path);
        difference.old_path = difference.old_path.map(|path| format!("{prefix} {path}"));
        changes.push(Change { difference, cause });
    }
    changes
}

/// Those that name the tag, or that clear all tags.
fn annotations_with(
    tag: &str,
    side: Option<(&str, &RouteTags)>,
    own_file: &Arc<Source>,
) -> Vec<Mention> {
    let places = side.into_iter().flat_map(|(_, tags)| &tags.annotations);
    let mentions = places.map(|place| Mention {
        role: Role::Value,
        source: Arc::clone(place.file.as_ref().unwrap_or(own_file)),
        span: place.span,
    });
    mentions.filter(|it| it.text().contains(tag) || it.text().contains("-...")).collect()
}
