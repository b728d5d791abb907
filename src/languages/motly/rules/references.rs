//! Wording that the rules about references share.

use super::Context;
use crate::diagnostic::Diagnostic;
use crate::engine::Capped;
use crate::languages::motly::model::{Key, Miss, Site};
use crate::languages::motly::syntax::{Segment, literal};
use crate::text::{code, plural};

/// More labels than this hide the point.
pub const MAX_LABELS: usize = 5;

/// The finding for a link or clone whose target does not exist.
pub fn unresolved(context: &Context, site: Site, miss: Miss) -> Option<Diagnostic> {
    let model = context.model;
    let value = site.statement.value()?;
    let finding =
        Diagnostic::new(model.value_place(site), format!("{} refers to nothing", code(value.raw)));
    let (node, key, keys_after) = match miss {
        Miss::Echo => return None,
        Miss::AboveRoot => {
            return Some(
                finding
                    .labelled("climbs above the root")
                    .with_help("use fewer `^`, or a path from the root"),
            );
        }
        Miss::Deleted(node) => {
            let deletion = model.origin(node);
            return Some(
                finding
                    .labelled(format!("{} is deleted", model.path(node)))
                    .with_related(deletion, "deleted here"),
            );
        }
        Miss::NoKey { node, key, keys_after } => (node, key, keys_after),
    };
    let path = model.path(node);
    let name = match key {
        Key::Name(name) => name,
        Key::Index(_) => {
            return Some(
                match model.tree[node].value.filter(|slot| slot.value().elements().is_some()) {
                    Some(slot) => finding
                        .labelled(format!(
                            "{path} has {}",
                            plural(slot.elements().len(), "element")
                        ))
                        .with_help("indexes start at 0"),
                    None => finding.labelled(format!("{path} is not an array")),
                },
            );
        }
    };
    let finding = finding.labelled(format!("{path} has no {}", code(name)));
    let names = model.tree.live_properties(node).map(|child| model.tree[child].key.name());
    let near = context.speller.nearest(name, names).map(literal::spell_name);
    let typed = match value.reference()?.segments.iter().nth_back(keys_after) {
        Some(Segment::Name(typed)) => Some(typed.span),
        _ => None,
    };
    Some(finding.did_you_mean_at(typed, near))
}

/// The sites in order, each once.
pub fn distinct<'a>(sites: &[Site<'a>]) -> Vec<Site<'a>> {
    let mut sites = sites.to_vec();
    sites.sort_by_key(|site| site.id());
    sites.dedup_by_key(|site| site.id());
    sites
}

/// Keeps the first finding at each place: clones repeat a statement, and its faults with it.
pub fn once_per_place(findings: impl Iterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    let mut seen = rustc_hash::FxHashSet::default();
    findings
        .filter(|finding| {
            seen.insert((finding.place.file.as_ref().map(std::sync::Arc::as_ptr), finding.span()))
        })
        .capped()
}
