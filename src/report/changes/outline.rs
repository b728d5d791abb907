//! The words and the order that the text and the Markdown report share.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::holders::{Quote, counted, first_of, listed};
use super::values::{edited_parts, on_one_line};
use crate::diff::{Cause, Datum, Difference, Entry, Holder, Kind, Mention, Role, Side, Summary};
use crate::report::Region;
use crate::text::{clip, plural};

const MAX_CAUSES: usize = 3;
const MAX_NAME_CHARACTERS: usize = 80;

/// The changes that hold in the same stacks and files.
pub type Section<'s> = (&'s [Holder], Vec<(&'s Difference, &'s Entry)>);

/// Those that reach furthest come first.
pub fn sections(summary: &Summary) -> Vec<Section<'_>> {
    let mut sections: IndexMap<&[Holder], Vec<_>> = IndexMap::new();
    for (difference, entry) in &summary.entries {
        sections.entry(&entry.holders).or_default().push((difference, entry));
    }
    sections.sort_by(|first, _, second, _| second.len().cmp(&first.len()));
    sections.into_iter().collect()
}

/// Such as "3 changes in 2 stacks; 1 file added".
pub fn totals(summary: &Summary) -> String {
    let mut parts = Vec::new();
    if !summary.entries.is_empty() {
        let holders = FxHashSet::from_iter(summary.entries.values().flat_map(|it| &it.holders));
        let changes = plural(summary.entries.len(), "change");
        parts.push(format!("{changes} in {}", counted(holders.into_iter())));
    }
    let others = [
        (&summary.added, "added"),
        (&summary.removed, "removed"),
        (&summary.failed, "not compared"),
    ];
    for (holders, outcome) in others.into_iter().filter(|(holders, _)| !holders.is_empty()) {
        parts.push(format!("{} {outcome}", counted(holders.iter())));
    }
    parts.join("; ")
}

/// Such as "Added the stacks a, b".
pub fn arrivals_and_departures(
    summary: &Summary,
    max_names: usize,
    quote: Quote,
) -> Vec<(Kind, String)> {
    let mut lines = Vec::new();
    for (kind, verb, holders) in
        [(Kind::Added, "Added", &summary.added), (Kind::Removed, "Removed", &summary.removed)]
    {
        for (is_stack, noun) in [(true, "stack"), (false, "file")] {
            let own = holders.iter().filter(|it| it.is_stack() == is_stack);
            let names = Vec::from_iter(own.map(Holder::name));
            if !names.is_empty() {
                let ending = if names.len() > 1 { "s" } else { "" };
                lines.push((
                    kind,
                    format!("{verb} the {noun}{ending} {}", first_of(&names, max_names, quote)),
                ));
            }
        }
    }
    lines
}

pub fn not_compared(summary: &Summary, quote: Quote) -> Option<String> {
    let names = Vec::from_iter(summary.failed.iter().map(Holder::name));
    if names.is_empty() {
        return None;
    }
    Some(format!("Not compared, because of errors: {}", listed(&names, quote)))
}

/// The path and what happened there. `show` writes a value, and `quote` all other text of the user's.
pub fn headline(difference: &Difference, show: &dyn Fn(&Datum) -> String, quote: Quote) -> String {
    let Difference { kind, path, old, new, .. } = difference;
    let mut line = if path.is_empty() { "the root".to_owned() } else { quote(path) };
    if let Some((key, name)) = &difference.element {
        line += &format!(" ({key} {})", quote(&clip(&on_one_line(name), MAX_NAME_CHARACTERS)));
    }
    if difference.is_own_value && *kind != Kind::Changed {
        line += ", its own value";
    }
    let outcome = match (kind, old, new) {
        (Kind::Moved, ..) => match &difference.old_path {
            Some(old_path) => format!("moved from {}", quote(old_path)),
            None => "moved among its neighbours".to_owned(),
        },
        (_, Some(old), Some(new)) => match edited_parts(old, new) {
            Some([old, new]) => format!("{} → {}", quote(&old), quote(&new)),
            None => format!("{} → {}", show(old), show(new)),
        },
        (_, Some(value), None) | (_, None, Some(value)) => show(value),
        (_, None, None) => return line,
    };
    format!("{line}: {outcome}")
}

/// One for each statement behind a change.
pub fn cause_lines(entry: &Entry, hides_values: bool, quote: Quote) -> Vec<String> {
    let line = |words: &str, mention: &Mention| {
        let place = quote(&Region::of(&mention.source, mention.span).to_string());
        if hides_values {
            return format!("{words} {place}");
        }
        format!("{words} {place}: {}", quote(&mention.excerpt()))
    };
    let mut lines = Vec::new();
    for (index, Cause { side, statement, via }) in entry.causes().take(MAX_CAUSES).enumerate() {
        lines.push(line(if *side == Side::Old { "no longer at" } else { "at" }, statement));
        // The further causes are mostly one edit made in many files, and are carried alike.
        if index == 0 {
            lines.extend(via.iter().map(|mention| line(words_for(mention.role), mention)));
        }
    }
    if let more @ 1.. = entry.causes().len().saturating_sub(MAX_CAUSES) {
        lines.push(format!("and at {}", plural(more, "other place")));
    }
    lines
}

fn words_for(role: Role) -> &'static str {
    match role {
        Role::Value => "with the value from",
        Role::Removal => "through the deletion at",
        Role::Clone => "through the clone at",
        Role::Link => "through the link at",
        Role::Former => "in place of the old",
    }
}
