//! The statements that made a node what it is, for `motly why`.

use super::preview;
use crate::diagnostic::Diagnostic;
use crate::languages::motly::model::{Action, Event, Key, Model, NodeId, Resolution, show_path};
use crate::languages::motly::syntax::{Kind, ValueKind};
use crate::text::code;

/// One note for each statement that touched the path, in order; then the same for what it links to.
pub fn explain(model: &Model, path: &[Key]) -> Vec<Diagnostic> {
    let mut events: Vec<&Event> = model.facts.history.iter().collect();
    // A clone that had to wait is recorded late, and belongs where it is written.
    events.sort_by_key(|event| event.site.id());
    let mut notes = Vec::new();
    let mut visited: Vec<Vec<Key>> = Vec::new();
    let mut next = Some(path.to_vec());
    while let Some(path) =
        next.filter(|path| !visited.contains(path) && visited.len() < crate::limits::MAX_NESTING)
    {
        notes.extend(notes_for(model, &events, &path));
        next = behind_link(model, &path);
        visited.push(path);
    }
    notes
}

/// What the statements come to.
pub fn conclusion(model: &Model, path: &[Key]) -> String {
    let node = path.iter().try_fold(NodeId::ROOT, |node, &key| model.child(node, key));
    let state = match node.map(|node| preview(model, node, 200)) {
        Some(Some(data)) => format!("is {data}"),
        Some(None) => "exists, and cannot be shown as plain data".to_owned(),
        None => "does not exist".to_owned(),
    };
    format!("In the end, {} {state}", code(&show_path(path)))
}

/// The path that supplies this one through a link.
fn behind_link<'a>(model: &Model<'a>, path: &[Key<'a>]) -> Option<Vec<Key<'a>>> {
    let mut node = NodeId::ROOT;
    let mut rest = path;
    while let Some(child) = rest.first().and_then(|&key| model.tree.own_child(node, key)) {
        (node, rest) = (child, &rest[1..]);
    }
    match model.links.get(node)? {
        Resolution::Found { target, .. } => Some([&model.tree.path(target), rest].concat()),
        _ => None,
    }
}

fn notes_for(model: &Model, events: &[&Event], path: &[Key]) -> Vec<Diagnostic> {
    let name = code(&show_path(path));
    let mut notes: Vec<Diagnostic> = Vec::new();
    let mut is_there = false;
    let is_relevant = |event: &&&Event| {
        let depth = usize::from(model.tree[event.node].depth);
        depth <= path.len()
            && (depth == 0 || model.tree[event.node].key == path[depth - 1])
            && path.starts_with(&model.tree.path(event.node))
    };
    let relevant: Vec<&Event> = events.iter().filter(is_relevant).copied().collect();
    for by_statement in relevant.chunk_by(|a, b| a.site.id() == b.site.id()) {
        let site = by_statement[0].site;
        let note = |message: String| {
            Diagnostic::new(model.place(site.file, site.statement.head_span()), message)
        };
        let depth = |event: &Event| usize::from(model.tree[event.node].depth);
        let own = || by_statement.iter().filter(|event| depth(event) == path.len());
        let copied = own().find_map(|event| match event.action {
            Action::Copied(written) => Some(written),
            _ => None,
        });
        if let Some(written) = copied {
            let note = note(format!(
                "{name} is cloned from {}",
                code(site.statement.value().map_or("", |value| value.raw))
            ));
            notes.push(match written {
                Some(written) => note.with_related(model.value_place(written), "with this value"),
                None => note,
            });
            is_there = true;
        } else if let Some(event) = own().next() {
            notes.push(note(format!("{name} {}", what_happened(event))));
            is_there = site.statement.kind != Kind::Delete
                || matches!(event.action, Action::PassedThrough);
        } else if let Some(event) =
            by_statement.iter().find(|event| matches!(event.action, Action::Targeted))
        {
            let ancestor = model.path(event.node);
            if is_there && removes(event, path[depth(event)]) {
                notes.push(note(format!(
                    "{name} is removed along with the old contents of {ancestor}"
                )));
                is_there = false;
            }
            if site.statement.reference().is_some() && !site.statement.is_clone() {
                notes.push(note(format!("{ancestor} {}", what_happened(event))));
            }
        }
    }
    notes
}

/// Whether a statement on an ancestor drops that ancestor's child `key`.
fn removes(event: &Event, key: Key) -> bool {
    matches!(
        (event.site.statement.kind, key),
        (Kind::Delete | Kind::Redefine, _)
            | (Kind::Replace | Kind::Clear, Key::Name(_))
            | (Kind::Assign, Key::Index(_))
    )
}

fn what_happened(event: &Event) -> String {
    let statement = event.site.statement;
    match (statement.kind, statement.value()) {
        _ if matches!(event.action, Action::PassedThrough) => "has a property changed".to_owned(),
        (Kind::Delete, _) => "is deleted".to_owned(),
        (Kind::Clear, _) => "has all its properties deleted".to_owned(),
        (Kind::Replace, _) => "has its properties replaced".to_owned(),
        (Kind::Flag, _) => "is defined as a flag".to_owned(),
        (Kind::Element, None) => "is written as an array element".to_owned(),
        (_, None) => "has properties merged in".to_owned(),
        (Kind::Redefine, Some(value)) if statement.is_clone() => {
            format!("is cloned from {}", code(value.raw))
        }
        (Kind::Redefine, Some(value)) => format!("is replaced by {}", code(value.raw)),
        (_, Some(value)) => match value.kind {
            ValueKind::None => "has its value cleared".to_owned(),
            ValueKind::Reference(_) => format!("is linked to {}", code(value.raw)),
            _ => format!("is set to {}", code(value.raw)),
        },
    }
}
