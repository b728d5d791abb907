//! Evaluates and compares the pairs in parallel, with each layer parsed once.

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::pairing::{Pair, Pairs, Unit};
use super::side::{LoneFile, Side, Syntax};
use super::texts::Texts;
use crate::convert;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::general::UNPRINTABLE_VALUE;
use crate::diff::{self, Compared, Holder, Layer, Layers, Summary, Version};
use crate::languages;
use crate::languages::malloy::inspection::Inspection;
use crate::languages::motly::model::Key;
use crate::languages::motly::syntax;
use crate::text::Source;
use crate::workspace::run::{WORKERS, map_in_parallel};
use crate::workspace::surroundings::Surroundings;

/// Changes are merged after this many pairs, since each may repeat all those of a shared layer.
const PAIRS_AT_ONCE: usize = 64;

pub struct Comparison {
    pub summary: Summary,
    pub failures: Vec<(Holder, Failure)>,
    /// For each path that was asked for, whether anything has it.
    pub has_path: Vec<bool>,
}

/// Why one side of a stack or a file has no value.
pub struct Failure {
    /// 0 for the old side.
    pub side: usize,
    /// Each names its file.
    pub errors: Vec<Diagnostic>,
    /// Set if a file could not be read.
    pub cause: Option<String>,
}

enum Outcome {
    /// With nothing to tell a reviewer.
    Skipped,
    /// With whether it has each of the paths.
    Added(Vec<bool>),
    Removed(Vec<bool>),
    Compared(Compared),
    Failed(Vec<Failure>),
}

/// One side, with the layers that the pairs need.
struct Parsed<'p> {
    index: usize,
    side: &'p Side,
    texts: &'p Texts,
    layers: FxHashMap<&'p Path, Layer<'p>>,
}

impl Pairs<'_> {
    /// Only what is at or below one of the `paths` counts. An empty one is the root.
    pub fn compare(&self, paths: &[Vec<Key>], hides_values: bool) -> Comparison {
        let texts = [0, 1].map(|side| Texts::read(self, side));
        let summary = Summary { hides_values, ..Summary::default() };
        let has_path = paths.iter().map(Vec::is_empty).collect();
        let mut comparison = Comparison { summary, failures: Vec::new(), has_path };

        let with_data = self.pairs.iter().filter(|pair| !self.is_schema(pair, &texts));
        let (unedited, edited): (Vec<&Pair>, Vec<&Pair>) =
            with_data.partition(|pair| self.is_unedited(pair, &texts));
        self.evaluate(&edited, &texts, paths, |pair, outcome| {
            comparison.add(&pair.holder, outcome)
        });
        // A mistyped path must not pass for one that has not changed.
        if comparison.has_path.contains(&false) {
            self.evaluate(&unedited, &texts, paths, |_, outcome| {
                if let Outcome::Compared(compared) = outcome {
                    comparison.note_paths(&compared.has_path);
                }
            });
        }
        comparison.summary.kept.extend(unedited.iter().map(|pair| pair.holder.clone()));
        comparison
    }

    fn is_schema(&self, pair: &Pair, texts: &[Texts; 2]) -> bool {
        let is_schema_on = |side: usize| match &pair.units[side] {
            Some(Unit::File(file)) => texts[side].schemas.contains(&*file.real_path),
            _ => false,
        };
        !self.is_named && (is_schema_on(0) || is_schema_on(1))
    }

    /// Whether it is MOTLY, with the same texts on both sides. Other files depend on more.
    fn is_unedited(&self, pair: &Pair, texts: &[Texts; 2]) -> bool {
        let is_motly = pair.units.iter().flatten().all(is_motly);
        is_motly && !self.is_named && has_same_texts(pair, [&texts[0], &texts[1]])
    }

    fn evaluate(
        &self,
        pairs: &[&Pair],
        texts: &[Texts; 2],
        paths: &[Vec<Key>],
        mut take: impl FnMut(&Pair, Outcome),
    ) {
        let needed = [0, 1].map(|side| needed_layers(pairs, side, &texts[side]));
        let documents = needed.each_ref().map(|needed| {
            map_in_parallel(needed, |&(_, _, source)| syntax::parse_source(WORKERS, source))
        });
        let sides = [0, 1].map(|index| {
            let parsed = needed[index].iter().zip(&documents[index]);
            let layers = parsed.map(|(&(real, name, source), document)| {
                (real, Layer::new(name, source, document))
            });
            Parsed {
                index,
                side: self.sides[index],
                texts: &texts[index],
                layers: layers.collect(),
            }
        });
        for pairs in pairs.chunks(PAIRS_AT_ONCE) {
            let outcomes = map_in_parallel(pairs, |pair| self.outcome(pair, &sides, paths));
            for (pair, outcome) in pairs.iter().zip(outcomes) {
                take(pair, outcome);
            }
        }
    }

    fn outcome(&self, pair: &Pair, sides: &[Parsed; 2], paths: &[Vec<Key>]) -> Outcome {
        let [old, new] = [0, 1].map(|side| Some(sides[side].version(pair.units[side].as_ref()?)));
        let is_optional = |failure: &Failure| {
            let unit = pair.units[failure.side].as_ref();
            !self.is_named && unit.is_some_and(|unit| is_no_data_file(unit, failure))
        };
        let has_paths = |version: Version| paths.iter().map(|it| version.has_path(it)).collect();
        match (old, new) {
            (Some(Ok(old)), Some(Ok(new))) => Outcome::Compared(diff::compare(&old, &new, paths)),
            (None, Some(Ok(new))) if new.has_data() => Outcome::Added(has_paths(new)),
            (None, Some(Err(failure))) if !is_optional(&failure) => Outcome::Failed(vec![failure]),
            (Some(Ok(old)), None) if old.has_data() => Outcome::Removed(has_paths(old)),
            (Some(Err(failure)), None) if !is_optional(&failure) => {
                Outcome::Removed(vec![true; paths.len()])
            }
            (Some(Err(old)), Some(Err(new))) => {
                let is_unedited =
                    !self.is_named && has_same_texts(pair, sides.each_ref().map(|it| it.texts));
                if is_unedited || (is_optional(&old) && is_optional(&new)) {
                    return Outcome::Skipped;
                }
                Outcome::Failed(vec![old, new])
            }
            (Some(Err(failure)), Some(Ok(_))) | (Some(Ok(_)), Some(Err(failure))) => {
                Outcome::Failed(vec![failure])
            }
            _ => Outcome::Skipped,
        }
    }
}

fn is_motly(unit: &Unit) -> bool {
    matches!(unit, Unit::Stack(_) | Unit::File(LoneFile { syntax: Syntax::Motly, .. }))
}

/// Whether the file fails because it is a LACL schema, or perhaps because it is MoonScript.
fn is_no_data_file(unit: &Unit, failure: &Failure) -> bool {
    let Unit::File(LoneFile { syntax: Syntax::Data(_), is_guess, .. }) = unit else { return false };
    *is_guess || failure.errors.iter().any(|error| error.info == &UNPRINTABLE_VALUE)
}

fn has_same_texts(pair: &Pair, texts: [&Texts; 2]) -> bool {
    let [Some(old), Some(new)] = &pair.units else { return false };
    let old_digests = old.paths().iter().map(|real| texts[0].all[real].digest);
    old_digests.eq(new.paths().iter().map(|real| texts[1].all[real].digest))
}

/// The real path, the name and the text of each MOTLY file that the pairs have on one side.
fn needed_layers<'t>(
    pairs: &[&'t Pair],
    side: usize,
    texts: &'t Texts,
) -> Vec<(&'t Path, &'t str, &'t Arc<Source>)> {
    let units = pairs.iter().filter_map(|pair| pair.units[side].as_ref());
    let paths: IndexSet<&Arc<Path>> =
        units.filter(|it| is_motly(it)).flat_map(Unit::paths).collect();
    let readable = |real: &'t Arc<Path>| {
        let text = &texts.all[real];
        Some((&**real, &*text.name, text.source.as_ref().ok()?))
    };
    paths.into_iter().filter_map(readable).collect()
}

impl<'p> Parsed<'p> {
    fn version(&self, unit: &Unit) -> Result<Version<'_, 'p>, Failure> {
        let mut sources = Vec::new();
        for real in unit.paths() {
            let source = self.texts.all[real].source.as_ref();
            sources.push(source.map_err(|cause| self.failure(Vec::new(), Some(cause.clone())))?);
        }
        let version = match unit {
            Unit::File(file) if !is_motly(unit) => self.other_language(file, sources[0]),
            _ => {
                let layers = unit.paths().iter().map(|real| &self.layers[&**real]).collect();
                Layers::evaluate(layers).map(|layers| Version::Layers(Box::new(layers)))
            }
        };
        version.map_err(|errors| {
            let errors = errors.into_iter().map(|error| error.in_file(Some(sources[0])));
            self.failure(errors.collect(), None)
        })
    }

    fn failure(&self, errors: Vec<Diagnostic>, cause: Option<String>) -> Failure {
        Failure { side: self.index, errors, cause }
    }

    fn other_language(
        &self,
        file: &LoneFile,
        source: &Arc<Source>,
    ) -> Result<Version<'_, 'p>, Vec<Diagnostic>> {
        let (workspace, path) = (&self.side.workspace, file.location.path());
        let options = workspace.settings_at(&file.real_path).map(|it| it.lint).unwrap_or_default();
        let resolver = Surroundings::with_real_path(workspace, path, file.real_path.to_path_buf());
        let (text, context) = (&source.text, languages::context(&options, &resolver));
        if let Syntax::Data(format) = file.syntax {
            return Ok(Version::Data(convert::read(format, text, &context)?, Arc::clone(source)));
        }
        let objects = Inspection::of(text, &context)?.tagged(text).map_err(|error| vec![*error])?;
        Ok(Version::Tags(objects, Arc::clone(source)))
    }
}

impl Comparison {
    fn add(&mut self, holder: &Holder, outcome: Outcome) {
        match outcome {
            Outcome::Skipped => {}
            Outcome::Added(has_path) => {
                self.note_paths(&has_path);
                if has_path.contains(&true) {
                    self.summary.added.push(holder.clone());
                }
            }
            Outcome::Removed(has_path) => {
                self.note_paths(&has_path);
                if has_path.contains(&true) {
                    self.summary.removed.push(holder.clone());
                }
            }
            Outcome::Compared(Compared { changes, has_path }) => {
                self.note_paths(&has_path);
                self.summary.kept.push(holder.clone());
                for change in changes {
                    self.summary.add(holder, change);
                }
            }
            Outcome::Failed(failures) => {
                self.summary.failed.push(holder.clone());
                self.failures.extend(failures.into_iter().map(|it| (holder.clone(), it)));
            }
        }
    }

    fn note_paths(&mut self, has_path: &[bool]) {
        for (known, &found) in self.has_path.iter_mut().zip(has_path) {
            *known |= found;
        }
    }
}
