//! The `stacks` of a configuration, with their patterns expanded.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::read::Reader;
use super::{FILE_NAME, expand};
use crate::diagnostic::Diagnostic;
use crate::engine::{Claim, Language};
use crate::languages::motly::Motly;
use crate::languages::motly::model::NodeId;
use crate::text::{Span, code, display_name, nearest};
use crate::workspace::paths;

/// A model numbers its layers in 16 bits.
const MAX_LAYERS: usize = u16::MAX as usize;
const UNCHECKED: &str = "so that stack is not checked";

#[derive(Debug, Default)]
pub struct Stack {
    /// One from the command line has none.
    pub name: Option<Arc<str>>,
    /// Real paths, the lowest first.
    pub layers: Vec<Arc<Path>>,
    pub schema: Option<PathBuf>,
    /// Where it is written. With the name, this tells it from every other.
    pub origin: String,
}

#[derive(Default)]
pub struct Stacks {
    /// Each entry's key, and the stacks that it makes.
    entries: Vec<(String, Vec<Arc<Stack>>)>,
    by_layer: FxHashMap<Arc<Path>, Vec<Arc<Stack>>>,
}

impl Stacks {
    fn of(entries: Vec<(String, Vec<Arc<Stack>>)>) -> Self {
        let mut by_layer: FxHashMap<Arc<Path>, Vec<Arc<Stack>>> = FxHashMap::default();
        for stack in entries.iter().flat_map(|(_, stacks)| stacks) {
            for layer in &stack.layers {
                by_layer.entry(Arc::clone(layer)).or_default().push(Arc::clone(stack));
            }
        }
        Self { entries, by_layer }
    }

    /// An entry takes the place of an inherited one with its key.
    pub(super) fn over(self, base: Stacks) -> Self {
        let is_kept = |(key, _): &(String, _)| self.entries.iter().all(|(own, _)| own != key);
        let kept: Vec<_> = base.entries.into_iter().filter(is_kept).collect();
        Self::of([kept, self.entries].concat())
    }

    pub fn all(&self) -> impl Iterator<Item = &Arc<Stack>> {
        self.entries.iter().flat_map(|(_, stacks)| stacks)
    }

    pub fn holding(&self, real: &Path) -> impl Iterator<Item = &Arc<Stack>> {
        self.by_layer.get(real).into_iter().flatten()
    }
}

impl Reader<'_, '_, '_> {
    pub(super) fn stacks(&mut self) -> Stacks {
        let entries = self.settings.entries(self.settings.at(NodeId::ROOT, "stacks")).into_iter();
        Stacks::of(
            entries
                .map(|(key, span, node)| (key.to_owned(), self.stack_entry(key, span, node)))
                .collect(),
        )
    }

    fn stack_entry(&mut self, key: &str, span: Span, node: NodeId) -> Vec<Arc<Stack>> {
        self.settings.refuse_value(Some(node));
        let schema = self.file(self.settings.at(node, "schema")).map(|path| paths::real(&path));
        let (each, listed) = (
            self.settings.at(node, "each"),
            self.settings.elements(self.settings.at(node, "layers")),
        );
        if listed.is_empty() && each.is_none() {
            self.settings
                .report(Diagnostic::new(span, format!("the stack {} has no layers", code(key))));
        }
        let listed: Vec<(bool, Vec<PathBuf>)> =
            listed.into_iter().map(|it| self.layer_files(it)).collect();
        let real = |path: &PathBuf| Arc::<Path>::from(paths::real(path));
        let named =
            listed.iter().filter(|(is_pattern, _)| !is_pattern).flat_map(|(_, files)| files);
        let named: IndexSet<Arc<Path>> = named.map(real).collect();
        // A pattern does not take a file that has its own place in the stack.
        let is_free = |path: &Path| {
            !named.contains(path) && schema.as_deref() != Some(path) && !path.ends_with(FILE_NAME)
        };
        let layers = listed.iter().flat_map(|(is_pattern, files)| {
            files.iter().map(real).filter(move |file| !is_pattern || is_free(file))
        });
        let layers: IndexSet<Arc<Path>> = layers.collect();
        let origin = self.settings.origin(Some(node));
        if layers.len() >= MAX_LAYERS {
            self.settings.report(Diagnostic::new(
                span,
                format!("a stack can have at most {MAX_LAYERS} layers"),
            ));
        }
        let stack = |name: String, top: Option<Arc<Path>>| {
            let layers = layers.iter().cloned().chain(top).collect();
            Arc::new(Stack {
                name: Some(name.into()),
                layers,
                schema: schema.clone(),
                origin: origin.clone(),
            })
        };
        let Some(each) = each else {
            if layers.is_empty() {
                self.warn(node, &format!("no file matches a layer of {}, {UNCHECKED}", code(key)));
                return Vec::new();
            }
            return vec![stack(key.to_owned(), None)];
        };
        let mut tops = self.layer_files(each).1;
        tops.retain(|top| is_free(&real(top)) && !layers.contains(&real(top)));
        if tops.is_empty() {
            let pattern = code(&self.settings.text(Some(each)).unwrap_or_default());
            self.warn(each, &format!("{pattern} matches no layer for {}, {UNCHECKED}", code(key)));
        }
        let stems = stems(&tops);
        tops.iter()
            .zip(stems)
            .map(|(top, stem)| stack(format!("{key}/{stem}"), Some(real(top))))
            .collect()
    }

    /// Whether the node is a pattern, and the files that it names.
    fn layer_files(&mut self, node: NodeId) -> (bool, Vec<PathBuf>) {
        let Some((text, value)) =
            self.settings.text(Some(node)).zip(self.settings.value(Some(node)))
        else {
            return (false, Vec::new());
        };
        let (path, consulted) = (self.roots.own.join(&text), &self.workspace.consulted);
        let is_pattern = !consulted.note(&path) && expand::has_wildcard(&text);
        let files = match is_pattern {
            true => expand::files(&self.roots.own, &text, self.workspace).map_err(|cause| {
                Diagnostic::new(value.span, format!("this pattern is not valid: {cause}"))
            }),
            false if path.is_file() || consulted.is_new_file(&path) => Ok(vec![path]),
            false => Err(missing_layer(&path, &text, value.span)),
        };
        let files = files.map_err(|error| self.settings.report(error)).unwrap_or_default();
        let language =
            |path: &PathBuf| crate::languages::of_path(path, Claim::WhenNamed).map(Language::name);
        if let Some((file, other)) =
            files.iter().find_map(|it| Some((it, language(it).filter(|&it| it != Motly.name())?)))
        {
            let message = format!(
                "{} is {other}, and a layer must be MOTLY",
                code(&self.workspace.name_of(file))
            );
            self.settings.report(Diagnostic::new(value.span, message));
        }
        (is_pattern, files)
    }
}

fn missing_layer(path: &Path, typed: &str, span: Span) -> Diagnostic {
    if path.is_dir() {
        let pattern = format!("{}/*.motly", typed.trim_end_matches('/'));
        return Diagnostic::new(span, format!("the layer {} is a folder", code(typed)))
            .with_help(format!("for the files in it, write {}", code(&pattern)));
    }
    let beside =
        path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let names: Vec<String> =
        beside.map(|it| it.file_name().to_string_lossy().into_owned()).collect();
    let own = path.file_name().unwrap_or_default().to_string_lossy();
    Diagnostic::new(span, format!("the layer {} does not exist", code(typed)))
        .with_help("a path is taken from the configuration's folder")
        .did_you_mean_at(None, nearest(&own, names.iter().map(String::as_str)))
}

/// Each file's name without its ending, and with as many of its folders as it takes to differ.
fn stems(files: &[PathBuf]) -> Vec<String> {
    let tails = |length: usize, keeps_ending: bool| -> Vec<String> {
        let tail = |file: &PathBuf| {
            let file = if keeps_ending { file.clone() } else { file.with_extension("") };
            let skipped = file.components().count().saturating_sub(length);
            display_name(&file.components().skip(skipped).collect::<PathBuf>())
        };
        files.iter().map(tail).collect()
    };
    let longest = files.iter().map(|file| file.components().count()).max().unwrap_or(0);
    let tries = (1..=longest).flat_map(|length| [tails(length, false), tails(length, true)]);
    tries
        .into_iter()
        .find(|names| IndexSet::<&String>::from_iter(names).len() == files.len())
        .unwrap_or_default()
}
