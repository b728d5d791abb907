//! Decides in which layer a finding is shown, when its statement is in one that stacks share.
//!
//! For each of its stacks such a finding has two places: the statement, and one in the stack's own
//! layer. A comment at either suppresses it, so a verdict does not depend on where it is shown.

use std::cell::OnceCell;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::merging::{Merged, Repeated, Sighting};
use super::project::Project;
use crate::diagnostic::{Diagnostic, Place, Related, Scope, Severity};
use crate::engine::Claims;
use crate::languages::motly::layer::Layer;
use crate::languages::motly::outline::{Outline, path_at};
use crate::languages::motly::stack::Blame;
use crate::text::Span;

#[derive(Default)]
pub struct Placed {
    /// With those that the file's comments will drop, so that these count as used.
    pub by_file: FxHashMap<usize, Vec<Diagnostic>>,
    /// The faults of schemas.
    pub elsewhere: Vec<Diagnostic>,
}

pub struct Placer<'p> {
    project: &'p Project<'p>,
    layers: &'p [&'p Layer<'p>],
    merged: Merged,
    /// The stacks that were checked to their end.
    checked: &'p FxHashSet<usize>,
    holders: OnceCell<Vec<Holders>>,
    claims: Vec<OnceCell<Claims<'p>>>,
    outlines: Vec<OnceCell<Outline<'p>>>,
}

/// How many stacks hold a file.
#[derive(Clone, Copy)]
struct Holders {
    configured: usize,
    checked: usize,
}

/// A place in a stack's own layer.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct OwnPlace<'s> {
    file: usize,
    span: Span,
    /// What the statement there does, if it causes the finding.
    cause: Option<&'s str>,
}

impl<'p> Placer<'p> {
    pub fn new(
        project: &'p Project<'p>,
        layers: &'p [&'p Layer<'p>],
        merged: Merged,
        checked: &'p FxHashSet<usize>,
    ) -> Self {
        let claims = layers.iter().map(|_| OnceCell::new()).collect();
        let outlines = layers.iter().map(|_| OnceCell::new()).collect();
        Self { project, layers, merged, checked, holders: OnceCell::new(), claims, outlines }
    }

    pub fn place_all(mut self) -> Placed {
        let mut placed = Placed::default();
        for repeated in self.merged.take_findings() {
            match self.merged.file_of(&repeated.finding.place) {
                Some(file) => self.place(file, repeated, &mut placed),
                None => placed.elsewhere.push(repeated.finding),
            }
        }
        placed
    }

    fn place(&self, file: usize, repeated: Repeated, placed: &mut Placed) {
        let Repeated { finding, sightings } = repeated;
        let is_hidden = self.hides(file, &finding);
        let is_needed_elsewhere = Blame::of(&finding) == Blame::Idleness
            && sightings.len() < self.stacks_that_count(file);
        if is_needed_elsewhere && !is_hidden {
            return;
        }
        let moves = self.should_move(file, &finding, sightings.len());

        let path = path_at(self.layers[file].document(), finding.span().start());
        let (mut staying, mut moving) = (Vec::new(), IndexMap::<OwnPlace, Vec<usize>>::new());
        let belongs_at = |own: &OwnPlace| {
            let is_shown_there = !is_hidden && (moves || own.cause.is_some());
            is_shown_there || self.is_dropped_at(own, &finding)
        };
        for sighting in &sightings {
            match self.own_place(file, &finding, &path, sighting).filter(belongs_at) {
                Some(own) => moving.entry(own).or_default().push(sighting.stack),
                None => staying.push(sighting.stack),
            }
        }
        for (own, stacks) in moving {
            let moved = self.in_stacks(self.moved(file, &finding, own), &stacks);
            placed.by_file.entry(own.file).or_default().push(moved);
        }
        if is_hidden || !staying.is_empty() {
            let mut finding = self.in_stacks(finding, &staying);
            // A fix for only some stacks may harm the others.
            if let Some(fix) = &mut finding.fix {
                fix.is_safe &= sightings.len() >= self.holders(file).configured;
            }
            placed.by_file.entry(file).or_default().push(finding);
        }
    }

    /// Those whose verdict on the file matters. An editor makes do with its sample.
    fn stacks_that_count(&self, file: usize) -> usize {
        match &self.project.files[file] {
            subject if subject.is_subject => subject.stacks.len(),
            _ => self.holders(file).configured,
        }
    }

    fn should_move(&self, file: usize, finding: &Diagnostic, stack_count: usize) -> bool {
        let Holders { configured, checked } = self.holders(file);
        let is_subject = self.project.files[file].is_subject;
        match Blame::of(finding) {
            Blame::Omission if is_subject => stack_count < checked,
            Blame::Omission => stack_count < configured,
            // If most stacks inherit a wrong value, the one statement is where to fix it.
            Blame::Statement => {
                !self.project.is_for_editor && checked == configured && 2 * stack_count <= checked
            }
            Blame::Idleness => false,
        }
    }

    /// `None` unless the stack has a layer that can take the finding, and that fewer stacks share.
    fn own_place<'s>(
        &self,
        file: usize,
        finding: &Diagnostic,
        path: &[&'p str],
        sighting: &'s Sighting,
    ) -> Option<OwnPlace<'s>> {
        let blame = Blame::of(finding);
        let sharing = |layer: usize| self.holders(layer).configured;
        let is_fixed_in_place =
            blame == Blame::Idleness || finding.info.scope == Scope::Fatal || finding.is_summary();
        if sharing(file) == 1 || is_fixed_in_place {
            return None;
        }
        let can_take = |layer: usize| {
            let is_on = blame == Blame::Omission || self.severity_in(layer, finding).is_some();
            is_on && sharing(layer) < sharing(file) && !self.project.files[layer].is_excluded
        };
        if let Some(cause) = sighting.cause.as_ref().filter(|cause| can_take(cause.file)) {
            return Some(OwnPlace {
                file: cause.file,
                span: cause.span,
                cause: Some(&cause.label),
            });
        }
        // Any layer can supply a key, but only a higher one can override a statement.
        let from_the_top = self.project.stacks[sighting.stack].1.iter().rev().copied();
        let able = from_the_top.take_while(|&layer| blame == Blame::Omission || layer != file);
        let own = able.filter(|&layer| can_take(layer)).min_by_key(|&layer| sharing(layer))?;
        let outline = self.outlines[own].get_or_init(|| Outline::of(self.layers[own].document()));
        Some(OwnPlace { file: own, span: outline.nearest(path), cause: None })
    }

    fn severity_in(&self, file: usize, finding: &Diagnostic) -> Option<Severity> {
        let severity = self.project.files[file].options.severity_of(finding.info)?;
        Some(if finding.is_mild { Severity::Warning } else { severity })
    }

    fn is_suppressed(&self, file: usize, span: Span, finding: &Diagnostic) -> bool {
        let claims = self.claims[file].get_or_init(|| self.layers[file].claims());
        claims.covers(finding.rule, span.start())
    }

    /// Whether the settings or comments of the statement's own file drop the finding.
    fn hides(&self, file: usize, finding: &Diagnostic) -> bool {
        match self.severity_in(file, finding) {
            None => true,
            Some(Severity::Warning) if self.project.files[file].is_excluded => true,
            Some(_) => self.is_suppressed(file, finding.span(), finding),
        }
    }

    fn is_dropped_at(&self, own: &OwnPlace, finding: &Diagnostic) -> bool {
        self.severity_in(own.file, finding).is_none()
            || self.is_suppressed(own.file, own.span, finding)
    }

    /// The finding at its own place, with the statement in the shared layer as a note.
    fn moved(&self, file: usize, finding: &Diagnostic, own: OwnPlace) -> Diagnostic {
        let (label, note) = match (own.cause, Blame::of(finding)) {
            (Some(cause), _) => (cause, "this shared statement depends on it"),
            (None, Blame::Omission) => ("other stacks set it", "a shared layer leaves it out here"),
            (None, _) => ("this layer does not override it", "it comes from this shared layer"),
        };
        let note = if finding.label.is_empty() { note } else { &finding.label };
        let statement = Related { place: finding.place.clone(), message: note.to_owned() };
        // The other notes are those of the first stack, and may lie in a layer of its own.
        let is_common = |related: &&Related| {
            self.merged.file_of(&related.place).is_none_or(|other| other == file)
        };
        let others = finding.related.iter().filter(is_common).cloned();
        let place: Place = self.layers[own.file].document().place(own.span);
        let is_warning = self.severity_in(file, finding) == Some(Severity::Warning);
        Diagnostic {
            place,
            label: label.to_owned(),
            related: std::iter::once(statement).chain(others).collect(),
            fix: None,
            // The shared layer's settings can lower an error, as its comments can suppress one.
            is_mild: finding.is_mild || (is_warning && finding.info.severity == Severity::Error),
            ..finding.clone()
        }
    }

    /// A stack from the command line has no name.
    fn in_stacks(&self, finding: Diagnostic, stacks: &[usize]) -> Diagnostic {
        let name = |&stack: &usize| self.project.stacks[stack].0.name.as_ref().map(Arc::clone);
        Diagnostic { stacks: stacks.iter().filter_map(name).collect(), ..finding }
    }

    fn holders(&self, file: usize) -> Holders {
        self.holders.get_or_init(|| self.count_holders())[file]
    }

    fn count_holders(&self) -> Vec<Holders> {
        let configured = self.project.configured_holders();
        let holders =
            self.project.files.iter().zip(configured).map(|(file, &configured)| Holders {
                configured,
                checked: file.stacks.iter().filter(|stack| self.checked.contains(stack)).count(),
            });
        holders.collect()
    }
}
