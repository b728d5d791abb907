//! Checks a project's stacks in parallel, with each layer parsed once.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::xxh3_128;

use super::Project;
use super::merging::Merged;
use super::placing::{Moves, Placed, Placer};
use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::engine::{Code, Findings, Language, LintContext, NoFiles, Profile, Verdict};
use crate::languages;
use crate::languages::motly::stack::{self, Layer};
use crate::languages::motly::{Motly, syntax};
use crate::options::FormatOptions;
use crate::text::Source;
use crate::workspace::run::map_in_parallel;
use crate::workspace::verdicts::{Dependencies, Verdicts};

/// Findings are merged after this many stacks, since each may repeat all those of a shared layer.
const STACKS_AT_ONCE: usize = 64;

pub struct Parsed<'p> {
    pub project: &'p Project<'p>,
    layers: Vec<&'p Layer<'p>>,
    sources: Vec<&'p Arc<Source>>,
    /// Known once all the stacks have been checked.
    moves: &'p OnceLock<Moves>,
}

/// What some stacks have found, by the index of the file that it is in.
struct Found {
    by_file: FxHashMap<usize, Vec<Diagnostic>>,
    /// The faults of schemas.
    elsewhere: Vec<Diagnostic>,
    moves: Moves,
    /// Without the stacks that a syntax error or a limit kept from being checked.
    checked: FxHashSet<usize>,
}

impl Project<'_> {
    pub fn with_parsed<R>(&self, work: impl FnOnce(&Parsed) -> R) -> R {
        let sources: Vec<&Arc<Source>> = self.files.iter().map(|file| &file.source).collect();
        let documents = map_in_parallel(&sources, |&source| syntax::parse_source(source));
        let layers: Vec<Layer> = documents.iter().map(Layer::of).collect();
        let moves = &OnceLock::new();
        work(&Parsed { project: self, layers: layers.iter().collect(), sources, moves })
    }
}

impl<'p> Parsed<'p> {
    /// One for each of the project's files.
    pub fn verdicts(&self, cache: &Verdicts) -> Vec<Verdict> {
        let files = &self.project.files;
        let mut found = self.check(&Vec::from_iter(0..self.project.stacks.len()), cache);
        self.moves.get_or_init(|| std::mem::take(&mut found.moves));
        let own =
            (0..files.len()).map(|file| (file, found.by_file.remove(&file).unwrap_or_default()));
        let own: Vec<(usize, Vec<Diagnostic>)> = own.collect();
        let mut verdicts =
            map_in_parallel(&own, |(file, own)| self.verdict(*file, own.clone(), &found));
        if let Some(first) = files.iter().position(|file| !file.is_excluded) {
            verdicts[first].findings.extend(self.in_schemas(first, found));
        }
        verdicts
    }

    pub fn has_syntax_error(&self, file: usize) -> bool {
        self.layers[file].is_broken()
    }

    /// The file as a language of its own, in which a text is judged by all of its stacks.
    pub fn in_stacks(&'p self, file: usize) -> impl Language {
        InStacks { parsed: self, file }
    }

    fn verdict(&self, index: usize, from_stacks: Vec<Diagnostic>, found: &Found) -> Verdict {
        let file = &self.project.files[index];
        let has_all_stacks = file.is_subject
            && !self.project.is_sample
            && file.stacks.iter().all(|it| found.checked.contains(it));
        let context = languages::context(&file.options, &NoFiles);
        let mut verdict = self.layers[index].verdict(from_stacks, has_all_stacks, &context);
        // An excluded layer is nobody's to tidy, but it can still break the result.
        verdict.findings.retain(|finding| !file.is_excluded || finding.is_error());
        verdict.findings.iter_mut().filter(|_| !file.is_subject).for_each(|it| it.fix = None);
        verdict
    }

    /// The faults of schemas, under the settings of one file that uses them.
    fn in_schemas(&self, user: usize, found: Found) -> Vec<Diagnostic> {
        let mut findings = Findings::for_lint(&self.project.files[user].options);
        findings.adopt(found.elsewhere);
        findings.into_all()
    }

    fn layers_of(&self, stack: usize) -> Option<Vec<&'p Layer<'p>>> {
        let sound = |&file: &usize| {
            Some(self.layers[file])
                .filter(|it| !it.is_broken() && self.project.files[file].input.is_some())
        };
        self.project.stacks[stack].1.iter().map(sound).collect()
    }

    fn check(&self, stacks: &[usize], cache: &Verdicts) -> Found {
        let digests = std::sync::LazyLock::new(|| {
            Vec::from_iter(self.sources.iter().map(|it| xxh3_128(it.text.as_bytes())))
        });
        let (mut merged, mut checked) = (Merged::of_layers(&self.sources), FxHashSet::default());
        for stacks in stacks.chunks(STACKS_AT_ONCE) {
            let results = map_in_parallel(stacks, |&stack| {
                self.check_stack(stack, cache, |file| digests[file])
            });
            for (&stack, findings) in stacks.iter().zip(results) {
                let Some(findings) = findings else { continue };
                if stack::is_complete(&findings) {
                    checked.insert(stack);
                }
                merged.add(stack, &self.project.stacks[stack].1, findings);
            }
        }
        let placer = Placer::new(self.project, &self.layers, merged, &checked, self.moves.get());
        let Placed { by_file, elsewhere, moves } = placer.place_all();
        Found { by_file, elsewhere, moves, checked }
    }

    /// `None` if a layer cannot be used.
    fn check_stack(
        &self,
        stack: usize,
        cache: &Verdicts,
        digest_of: impl Fn(usize) -> u128,
    ) -> Option<Vec<Diagnostic>> {
        let (layers, files) = (self.layers_of(stack)?, &self.project.stacks[stack].1);
        let options = stack::joint_options(files.iter().map(|&it| &self.project.files[it].options));
        Some(self.project.with_schema(stack, |schema| {
            let key = cache.is_on().then(|| {
                let texts = Vec::from_iter(files.iter().map(|&file| digest_of(file)));
                cache.key(
                    "",
                    "stack",
                    (texts, &options, schema.map(|it| it.file().map(|file| file.digest))),
                )
            });
            if cache.is_clean(key.flatten(), &NoFiles) {
                return Vec::new();
            }
            let findings = stack::check(&layers, schema, &languages::context(&options, &NoFiles));
            cache.add(key.flatten(), findings.is_empty().then(Dependencies::default));
            findings
        }))
    }

    /// Gives `work` the project with another text for one file.
    fn with_text<R>(&self, file: usize, text: &str, work: impl FnOnce(&Parsed) -> R) -> R {
        let source = Arc::new(Source::new(&self.sources[file].name, text));
        let document = syntax::parse_source(&source);
        let layer = Layer::of(&document);
        let mut parsed = Parsed {
            project: self.project,
            layers: self.layers.clone(),
            sources: self.sources.clone(),
            moves: self.moves,
        };
        (parsed.layers[file], parsed.sources[file]) = (&layer, &source);
        work(&parsed)
    }
}

struct InStacks<'p> {
    parsed: &'p Parsed<'p>,
    file: usize,
}

impl InStacks<'_> {
    fn stacks(&self) -> &[usize] {
        &self.parsed.project.files[self.file].stacks
    }
}

impl Language for InStacks<'_> {
    fn profile(&self) -> &'static Profile {
        Motly.profile()
    }

    fn rules(&self) -> Vec<&'static RuleInfo> {
        Motly.rules()
    }

    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        Motly.format(text, options)
    }

    fn code(&self, text: &str, context: &LintContext) -> Option<Code> {
        Motly.code(text, context)
    }

    fn lint(&self, text: &str, _: &LintContext) -> Verdict {
        self.parsed.with_text(self.file, text, |parsed| {
            let mut found = parsed.check(self.stacks(), &Verdicts::default());
            let own = found.by_file.remove(&self.file).unwrap_or_default();
            let mut verdict = parsed.verdict(self.file, own, &found);
            verdict.findings.extend(parsed.in_schemas(self.file, found));
            verdict
        })
    }

    fn means_the_same(&self, before: &str, after: &str, context: &LintContext) -> bool {
        self.parsed.with_text(self.file, before, |old| {
            self.parsed.with_text(self.file, after, |new| {
                let is_same_alone = Motly.means_the_same(before, after, context);
                let keeps_value =
                    |&stack: &usize| match old.layers_of(stack).zip(new.layers_of(stack)) {
                        Some((old, new)) => stack::have_one_value(&old, &new),
                        None => is_same_alone,
                    };
                old.layers[self.file].comment_count() == new.layers[self.file].comment_count()
                    && map_in_parallel(self.stacks(), keeps_value)
                        .into_iter()
                        .all(|is_kept| is_kept)
            })
        })
    }
}
