//! The `stacks` of a configuration, with their patterns expanded.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::reader::Reader;
use super::{FILE_NAME, expand};
use crate::diagnostic::Diagnostic;
use crate::engine::{Claim, Language};
use crate::languages::motly::Motly;
use crate::languages::motly::model::NodeId;
use crate::limits::MAX_LAYERS;
use crate::text::{Span, code, display_name, nearest};
use crate::workspace::disk::Disk;

const UNCHECKED: &str = "so that stack is not checked";

#[derive(Clone, Debug, Default)]
pub struct Stack {
    /// One from the command line has none.
    pub name: Option<Arc<str>>,
    /// Real paths, the lowest first.
    pub layers: Vec<Arc<Path>>,
    pub schema: Option<PathBuf>,
    /// Where it is written. With the name, this tells it from every other.
    pub origin: String,
    /// The folder whose settings include it. Its layers may lie outside.
    pub folder: PathBuf,
    /// Whether a pattern chooses some of the layers below its top.
    pub has_pattern: bool,
}

impl Stack {
    pub fn of_lone_file(real: &Path) -> Arc<Self> {
        Arc::new(Self { layers: vec![real.into()], ..Self::default() })
    }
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
        let mut entries = Vec::new();
        for (key, span, node) in self.settings.entries(self.settings.at(NodeId::ROOT, "stacks")) {
            entries.push((key.to_owned(), self.stack_entry(key, span, node)));
        }
        Stacks::of(entries)
    }

    fn stack_entry(&mut self, key: &str, span: Span, node: NodeId) -> Vec<Arc<Stack>> {
        self.settings.refuse_value(Some(node));
        let disk = self.lookup.disk;
        let schema = self.file(self.settings.at(node, "schema")).map(|path| disk.real(&path));
        let each = self.settings.at(node, "each");
        let elements = self.settings.elements(self.settings.at(node, "layers"));
        if elements.is_empty() && each.is_none() {
            let message = format!("the stack {} has no layers", code(key));
            self.settings.report(Diagnostic::new(span, message));
        }
        let listed: Vec<Listed> = elements.into_iter().map(|it| self.layer_files(it)).collect();
        let layers = layers_in(&listed, schema.as_deref(), disk);
        if layers.len() >= MAX_LAYERS {
            let message = format!("a stack can have at most {MAX_LAYERS} layers");
            self.settings.report(Diagnostic::new(span, message));
        }
        let shared = Stack {
            name: Some(key.into()),
            layers: layers.iter().cloned().collect(),
            schema,
            origin: self.settings.origin(Some(node)),
            folder: self.lookup.dependent.to_owned(),
            has_pattern: listed.iter().any(|it| it.is_pattern),
        };
        if let Some(each) = each {
            return self.stacks_for_each(key, each, &shared, &layers);
        }
        if layers.is_empty() {
            self.warn(node, &format!("no file matches a layer of {}, {UNCHECKED}", code(key)));
            return Vec::new();
        }
        vec![Arc::new(shared)]
    }

    /// One stack for each file that `each` matches, with that file on top of the shared layers.
    fn stacks_for_each(
        &mut self,
        key: &str,
        each: NodeId,
        shared: &Stack,
        layers: &IndexSet<Arc<Path>>,
    ) -> Vec<Arc<Stack>> {
        let (mut tops, mut real_tops) = (Vec::new(), Vec::new());
        for top in self.layer_files(each).files {
            let real: Arc<Path> = self.lookup.disk.real(&top).into();
            if can_be_layer(&real, shared.schema.as_deref()) && !layers.contains(&real) {
                tops.push(top);
                real_tops.push(real);
            }
        }
        if tops.is_empty() {
            let pattern = code(&self.settings.text(Some(each)).unwrap_or_default());
            self.warn(each, &format!("{pattern} matches no layer for {}, {UNCHECKED}", code(key)));
        }
        let mut stacks = Vec::new();
        for (top, stem) in real_tops.into_iter().zip(stems(&tops)) {
            let mut stack = Stack { name: Some(format!("{key}/{stem}").into()), ..shared.clone() };
            stack.layers.push(top);
            stacks.push(Arc::new(stack));
        }
        stacks
    }

    fn layer_files(&mut self, node: NodeId) -> Listed {
        let (text, value) = (self.settings.text(Some(node)), self.settings.value(Some(node)));
        let (Some(text), Some(value)) = (text, value) else { return Listed::default() };
        let (path, disk) = (self.roots.own.join(&text), self.lookup.disk);
        // An edit to a layer changes its own stacks, and not the settings of the whole folder.
        let is_there = disk.for_dependent(&disk.real(&path)).find(&path).is_some();
        let is_pattern = !is_there && expand::has_wildcard(&text);
        let files = if is_pattern {
            expand::files(&self.roots.own, &text, self.lookup).map_err(|cause| {
                Diagnostic::new(value.span, format!("this pattern is not valid: {cause}"))
            })
        } else if disk.is_file(&path) || disk.is_new_file(&path) {
            Ok(vec![path])
        } else {
            Err(missing_layer(&path, &text, value.span))
        };
        match files {
            Ok(files) => {
                self.refuse_other_languages(&files, value.span);
                Listed { is_pattern, files }
            }
            Err(error) => {
                self.settings.report(error);
                Listed::default()
            }
        }
    }

    fn refuse_other_languages(&mut self, files: &[PathBuf], span: Span) {
        for file in files {
            let language = crate::languages::of_path(file, Claim::WhenNamed).map(Language::name);
            if let Some(other) = language.filter(|&name| name != Motly.name()) {
                let name = code(&self.lookup.disk.name_of(file));
                let message = format!("{name} is {other}, and a layer must be MOTLY");
                return self.settings.report(Diagnostic::new(span, message));
            }
        }
    }
}

/// What one element of `layers`, or `each`, stands for.
#[derive(Default)]
struct Listed {
    is_pattern: bool,
    files: Vec<PathBuf>,
}

/// A pattern does not take a file that has its own place in the stack.
fn layers_in(listed: &[Listed], schema: Option<&Path>, disk: &Disk) -> IndexSet<Arc<Path>> {
    let named = listed.iter().filter(|it| !it.is_pattern).flat_map(|it| &it.files);
    let named: IndexSet<PathBuf> = named.map(|file| disk.real(file)).collect();
    let mut layers = IndexSet::new();
    for Listed { is_pattern, files } in listed {
        for real in files.iter().map(|file| disk.real(file)) {
            if !is_pattern || (can_be_layer(&real, schema) && !named.contains(&real)) {
                layers.insert(real.into());
            }
        }
    }
    layers
}

fn can_be_layer(real: &Path, schema: Option<&Path>) -> bool {
    schema != Some(real) && !real.ends_with(FILE_NAME)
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
