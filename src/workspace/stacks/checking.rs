//! Checks a project's stacks in parallel, with each layer parsed once.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashSet;
use xxhash_rust::xxh3::xxh3_128;

use super::merging::Merged;
use super::placing::{Placed, Placer};
use super::project::Project;
use crate::diagnostic::Diagnostic;
use crate::engine::rewrite::{Alone, Judge};
use crate::engine::{Findings, NoFiles, Verdict};
use crate::languages;
use crate::languages::motly::layer::Layer;
use crate::languages::motly::{Motly, stack, syntax};
use crate::options::LintOptions;
use crate::text::Source;
use crate::workspace::run::{WORKERS, map_in_parallel};
use crate::workspace::verdicts::Verdicts;

/// Findings are merged after this many stacks, since each may repeat all those of a shared layer.
const STACKS_AT_ONCE: usize = 64;

/// As a [`Judge`], it takes a text for each of the project's files.
pub struct Parsed<'p> {
    project: &'p Project<'p>,
    layers: Vec<&'p Layer<'p>>,
    sources: Vec<&'p Arc<Source>>,
    cache: &'p Verdicts,
}

/// What the stacks have found.
struct Found {
    placed: Placed,
    /// Without the stacks that a syntax error or a limit kept from being checked.
    checked: FxHashSet<usize>,
}

impl Project<'_> {
    pub fn with_parsed<R>(&self, cache: &Verdicts, work: impl FnOnce(&Parsed) -> R) -> R {
        let sources: Vec<&Arc<Source>> = self.files.iter().map(|file| &file.source).collect();
        let documents = map_in_parallel(&sources, |&source| syntax::parse_source(WORKERS, source));
        let layers: Vec<Layer> = documents.iter().map(Layer::of).collect();
        work(&Parsed { project: self, layers: layers.iter().collect(), sources, cache })
    }
}

impl<'p> Parsed<'p> {
    /// One for each of the project's files.
    pub fn all_verdicts(&self) -> Vec<Verdict> {
        let files = &self.project.files;
        self.verdicts_for(files.iter().position(|file| file.is_reported && !file.is_excluded))
    }

    /// The faults of schemas go to the verdict on the file `user`.
    pub fn verdicts_for(&self, user: Option<usize>) -> Vec<Verdict> {
        let (files, found) = (&self.project.files, self.check());
        let indexes = Vec::from_iter(0..files.len());
        let mut verdicts = map_in_parallel(&indexes, |&file| self.verdict_on(file, &found));
        if let Some(user) = user {
            verdicts[user].findings.extend(self.in_schemas(user, found));
        }
        verdicts
    }

    pub fn has_syntax_error(&self, file: usize) -> bool {
        self.layers[file].is_broken()
    }

    /// Whether the file keeps its stacks from being checked.
    pub fn is_unusable(&self, file: usize) -> bool {
        self.has_syntax_error(file) || self.project.files[file].input.is_none()
    }

    fn verdict_on(&self, index: usize, found: &Found) -> Verdict {
        let file = &self.project.files[index];
        let from_stacks = found.placed.by_file.get(&index).cloned().unwrap_or_default();
        let has_all_stacks =
            file.has_all_stacks && file.stacks.iter().all(|it| found.checked.contains(it));
        let context = languages::context(&file.options, &NoFiles);
        let mut verdict = self.layers[index].verdict(from_stacks, has_all_stacks, &context);
        // An excluded layer is nobody's to tidy, but it can still break the result.
        if file.is_excluded {
            verdict.findings.retain(Diagnostic::is_error);
        }
        if !file.is_subject {
            verdict.drop_fixes();
        }
        verdict
    }

    /// The faults of schemas, under the settings of one file that uses them.
    fn in_schemas(&self, user: usize, found: Found) -> Vec<Diagnostic> {
        let mut findings = Findings::for_lint(&self.project.files[user].options);
        findings.adopt(found.placed.elsewhere);
        findings.into_all()
    }

    /// `None` if one of them cannot be used.
    fn layers_of(&self, stack: usize) -> Option<Vec<&'p Layer<'p>>> {
        let files = &self.project.stacks[stack].1;
        if files.iter().any(|&file| self.is_unusable(file)) {
            return None;
        }
        Some(files.iter().map(|&file| self.layers[file]).collect())
    }

    fn check(&self) -> Found {
        let digests = Vec::from_iter(self.sources.iter().map(|it| xxh3_128(it.text.as_bytes())));
        let (mut merged, mut checked) = (Merged::of_layers(&self.sources), FxHashSet::default());
        for stacks in Vec::from_iter(0..self.project.stacks.len()).chunks(STACKS_AT_ONCE) {
            let results = map_in_parallel(stacks, |&stack| self.check_stack(stack, &digests));
            for (&stack, findings) in stacks.iter().zip(results) {
                let Some(findings) = findings else { continue };
                if stack::is_complete(&findings) {
                    checked.insert(stack);
                }
                merged.add(stack, &self.project.stacks[stack].1, findings);
            }
        }
        let placed = Placer::new(self.project, &self.layers, merged, &checked).place_all();
        Found { placed, checked }
    }

    /// `digests` are those of all the files' texts. `None` if a layer cannot be used.
    fn check_stack(&self, stack: usize, digests: &[u128]) -> Option<Vec<Diagnostic>> {
        let (layers, files) = (self.layers_of(stack)?, &self.project.stacks[stack].1);
        let surfaces = Vec::from_iter(layers.iter().map(|layer| &layer.surface));
        let options = stack::joint_options(files.iter().map(|&it| &self.project.files[it].options));
        let texts = Vec::from_iter(files.iter().map(|&file| digests[file]));
        Some(self.project.with_schema(stack, |schema| {
            let schema_text = schema.map(|choice| choice.file().map(|file| file.digest));
            let key = self.cache.key(("stack", texts, &options, schema_text));
            if self.cache.is_clean(key, None) {
                return Vec::new();
            }
            let findings = stack::check(&surfaces, schema, &languages::context(&options, &NoFiles));
            if findings.is_empty() {
                self.cache.add_clean(key, None);
            }
            findings
        }))
    }

    /// Gives `work` the project with these texts for its files. Only those that differ are parsed.
    fn with_texts<R>(&self, texts: &[&str], work: impl FnOnce(&Parsed) -> R) -> R {
        let changed =
            Vec::from_iter((0..texts.len()).filter(|&it| texts[it] != self.sources[it].text));
        let source = |&file: &usize| Arc::new(Source::new(&self.sources[file].name, texts[file]));
        let sources = Vec::from_iter(changed.iter().map(source));
        let documents =
            map_in_parallel(&Vec::from_iter(&sources), |&it| syntax::parse_source(WORKERS, it));
        let layers: Vec<Layer> = documents.iter().map(Layer::of).collect();
        let mut parsed =
            Parsed { layers: self.layers.clone(), sources: self.sources.clone(), ..*self };
        for (index, &file) in changed.iter().enumerate() {
            (parsed.layers[file], parsed.sources[file]) = (&layers[index], &sources[index]);
        }
        work(&parsed)
    }

    /// Whether the stack has the same value and as many comments in the other project.
    fn agrees_with(&self, other: &Parsed, stack: usize) -> bool {
        let files = &self.project.stacks[stack].1;
        let comments =
            |parsed: &Parsed<'_>, file: usize| parsed.layers[file].document().comments.len();
        let is_changed = |&file: &usize| self.sources[file].text != other.sources[file].text;
        let changed = Vec::from_iter(files.iter().copied().filter(is_changed));
        if changed.iter().any(|&file| comments(self, file) != comments(other, file)) {
            return false;
        }
        match (self.layers_of(stack), other.layers_of(stack)) {
            _ if changed.is_empty() => true,
            (Some(old), Some(new)) => stack::have_one_value(
                old.iter().map(|layer| layer.document()),
                new.iter().map(|layer| layer.document()),
            ),
            // A stack with a broken layer has no value, so each text must keep its own.
            _ => changed.iter().all(|&file| {
                let (old, new) = (self.layers[file], other.layers[file]);
                stack::have_one_value([old.document()], [new.document()])
            }),
        }
    }
}

impl Judge for Parsed<'_> {
    fn alone(&self) -> Alone<'_> {
        static OPTIONS: LazyLock<LintOptions> = LazyLock::new(LintOptions::default);
        Alone { language: &Motly, context: languages::context(&OPTIONS, &NoFiles) }
    }

    fn verdicts(&self, texts: &[&str]) -> Vec<Verdict> {
        self.with_texts(texts, |parsed| parsed.all_verdicts())
    }

    fn keeps_values(&self, before: &[&str], after: &[&str], is_guessed: &[bool]) -> bool {
        let has_no_guess =
            |&stack: &usize| self.project.stacks[stack].1.iter().all(|&file| !is_guessed[file]);
        let stacks = Vec::from_iter((0..self.project.stacks.len()).filter(has_no_guess));
        self.with_texts(before, |old| {
            self.with_texts(after, |new| {
                !map_in_parallel(&stacks, |&stack| old.agrees_with(new, stack)).contains(&false)
            })
        })
    }
}

/// Judges one text, that of an editor's buffer, by all of its stacks.
pub struct OneLayer<'p> {
    pub parsed: &'p Parsed<'p>,
    pub file: usize,
}

impl OneLayer<'_> {
    fn among_others<'t>(&'t self, own: &'t str) -> Vec<&'t str> {
        let mut texts = Vec::from_iter(self.parsed.sources.iter().map(|it| it.text.as_str()));
        texts[self.file] = own;
        texts
    }
}

impl Judge for OneLayer<'_> {
    fn alone(&self) -> Alone<'_> {
        self.parsed.alone()
    }

    fn verdicts(&self, texts: &[&str]) -> Vec<Verdict> {
        self.parsed.with_texts(&self.among_others(texts[0]), |parsed| {
            let found = parsed.check();
            let mut verdict = parsed.verdict_on(self.file, &found);
            verdict.findings.extend(parsed.in_schemas(self.file, found));
            vec![verdict]
        })
    }

    fn keeps_values(&self, before: &[&str], after: &[&str], is_guessed: &[bool]) -> bool {
        let (before, after) = (self.among_others(before[0]), self.among_others(after[0]));
        is_guessed[0] || self.parsed.keeps_values(&before, &after, &vec![false; before.len()])
    }
}
