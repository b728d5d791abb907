//! Gathers the findings of several stacks, each once.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, Place};
use crate::text::{Source, Span};

/// A finding's text, span, rule and message.
type Key = (Option<usize>, Span, &'static str, String);

pub struct Merged {
    /// The index of each layer, by the address of its text.
    files: FxHashMap<usize, usize>,
    findings: IndexMap<Key, Repeated>,
}

pub struct Repeated {
    /// As the first of its stacks has it.
    pub finding: Diagnostic,
    pub sightings: Vec<Sighting>,
}

/// A stack in which a finding holds.
pub struct Sighting {
    pub stack: usize,
    pub cause: Option<Cause>,
}

/// A statement in a higher layer that takes part in a finding, such as the deletion of a link's target.
pub struct Cause {
    pub file: usize,
    pub span: Span,
    pub label: String,
}

fn address(source: &Arc<Source>) -> usize {
    Arc::as_ptr(source).addr()
}

impl Merged {
    pub fn of_layers(sources: &[&Arc<Source>]) -> Self {
        let files = sources.iter().map(|source| address(source)).zip(0..).collect();
        Self { files, findings: IndexMap::new() }
    }

    /// `None` for a place in a schema.
    pub fn file_of(&self, place: &Place) -> Option<usize> {
        self.files.get(&address(place.file.as_ref()?)).copied()
    }

    /// Takes all the findings of one stack, whose `layers` are lowest first.
    pub fn add(&mut self, stack: usize, layers: &[usize], findings: Vec<Diagnostic>) {
        for finding in findings {
            let sighting = Sighting { stack, cause: self.cause_of(&finding, layers) };
            let file = finding.place.file.as_ref().map(address);
            let key = (file, finding.span(), finding.rule, finding.message.clone());
            let is_safe = finding.fix.as_ref().is_some_and(|fix| fix.is_safe);
            let known =
                self.findings.entry(key).or_insert(Repeated { finding, sightings: Vec::new() });
            if let Some(fix) = &mut known.finding.fix {
                fix.is_safe &= is_safe;
            }
            if known.sightings.last().is_none_or(|last| last.stack != stack) {
                known.sightings.push(sighting);
            }
        }
    }

    fn cause_of(&self, finding: &Diagnostic, layers: &[usize]) -> Option<Cause> {
        let own = self.file_of(&finding.place)?;
        let higher = layers.rsplit(|&layer| layer == own).next()?;
        finding.related.iter().find_map(|related| {
            let file = self.file_of(&related.place).filter(|file| higher.contains(file))?;
            Some(Cause { file, span: related.place.span, label: related.message.clone() })
        })
    }

    pub fn take_findings(&mut self) -> Vec<Repeated> {
        std::mem::take(&mut self.findings).into_values().collect()
    }
}
