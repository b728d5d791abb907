//! What lint says of a new layer under target 0.9, and what a conversion does about it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Scope, Severity};
use crate::engine::NoFiles;
use crate::engine::data::{Data, Value};
use crate::languages;
use crate::languages::motly::model::{Key, Model};
use crate::languages::motly::rules::Surface;
use crate::languages::motly::stack;
use crate::languages::motly::syntax::Document;
use crate::options::{LintOptions, Target};
use crate::text::{Edit, Span, apply_edits, line_start};

const MISSPELT_OVERRIDE: &str = "misspelt-override";

#[derive(Default)]
pub struct Review {
    /// What the loader would get wrong, and did not before the layer was added.
    pub misreadings: Vec<Diagnostic>,
    /// Keys of the source that look like slips for lower ones.
    pub near_keys: Vec<Diagnostic>,
    /// Where the layer writes those keys.
    near_key_offsets: Vec<usize>,
}

/// The findings about the value of the layers.
pub fn lint(documents: &[&Document]) -> Vec<Diagnostic> {
    let options = LintOptions { target: Target::Loader09, ..LintOptions::default() };
    let layers = Vec::from_iter(documents.iter().map(|document| Surface::of(document)));
    stack::check(&Vec::from_iter(&layers), None, &languages::context(&options, &NoFiles))
}

impl Review {
    /// The new layer is the top one of the `stack`, and the only one that names no file.
    pub fn of(stack: &Model, source: &Data, lower_findings: &[Diagnostic]) -> Self {
        let known = FxHashSet::from_iter(lower_findings.iter().map(identity));
        let additions = stack.facts.additions.iter().map(|&node| (stack.origin(node), node));
        let added_at = FxHashMap::from_iter(
            additions.filter(|(it, _)| it.file.is_none()).map(|(it, node)| (it.span, node)),
        );
        let mut review = Self::default();
        for finding in lint(&stack.documents) {
            if finding.info.scope == Scope::Loader && !known.contains(&identity(&finding)) {
                review.misreadings.push(as_warning(finding));
            } else if finding.rule == MISSPELT_OVERRIDE && finding.place.file.is_none() {
                review.near_key_offsets.extend(finding.spans().iter().map(|span| span.start()));
                let path = added_at.get(&finding.span()).map(|&node| stack.tree.path(node));
                let key = path.and_then(|path| key_at(source, &path)).unwrap_or_default();
                let help =
                    "correct it if it is a slip; the layer keeps it, with a comment for lint";
                let finding = Diagnostic { place: key.into(), fix: None, ..finding };
                review.near_keys.push(finding.with_help(help));
            }
        }
        review
    }

    /// The layer with a suppression above each near key, if it has any. It needs formatting.
    pub fn with_suppressions(&self, layer: &str) -> Option<String> {
        let mut lines =
            Vec::from_iter(self.near_key_offsets.iter().map(|&it| line_start(layer, it)));
        lines.sort_unstable();
        lines.dedup();
        // A schema or a higher layer can settle the doubt, and then the comment is idle.
        let comment = format!("# motly: ignore[{MISSPELT_OVERRIDE}, unused-suppression]\n");
        let edits =
            Vec::from_iter(lines.iter().map(|&it| Edit::replace(Span::empty(it), &comment)));
        (!edits.is_empty()).then(|| apply_edits(layer, &edits))
    }
}

fn identity(finding: &Diagnostic) -> (&'static str, Option<&str>, Span) {
    (finding.rule, finding.place.file.as_ref().map(|file| file.name.as_str()), finding.span())
}

/// The layer is not printed yet, so only a place in a lower layer can be shown.
fn as_warning(finding: Diagnostic) -> Diagnostic {
    let mut warning = finding.unseen("with this layer on top").with_severity(Severity::Warning);
    if finding.place.file.is_some() {
        (warning.place, warning.help) = (finding.place, finding.help);
    }
    warning
}

fn key_at(source: &Data, path: &[Key]) -> Option<Span> {
    let (mut node, mut span) = (source.root(), None);
    for key in path {
        let Value::Map(members) = source.value(node) else { return None };
        let member = members.get(key.name())?;
        (node, span) = (member.node, Some(member.key));
    }
    span
}
