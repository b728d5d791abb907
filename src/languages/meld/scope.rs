//! The names that a file defines or imports. Imported files are read, and never run.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::paths::{Start, Written, is_computed};
use super::syntax::{self, Document, Kind, Node};
use crate::engine::Resolver;
use crate::engine::{Anchor, Located};
use crate::limits::MAX_NESTING;
use crate::text::Span;

/// No system opens a longer path, and each use of a path variable copies it.
const MAX_PATH_BYTES: usize = 4096;

/// Everything that one name stands for. An inner `None` is a detail that cannot be known.
#[derive(Clone, Default)]
pub struct Entry {
    pub is_text: bool,
    /// Whether the data is surely an object or array.
    pub data: Option<bool>,
    pub path: Option<Option<(Anchor, String)>>,
    /// The number of parameters.
    pub command: Option<Option<usize>>,
}

impl Entry {
    fn unknown() -> Self {
        Entry { is_text: true, data: Some(false), path: Some(None), command: Some(None) }
    }

    pub fn is_value(&self) -> bool {
        self.is_text || self.data.is_some()
    }

    pub fn description(&self) -> &'static str {
        match self {
            Entry { data: Some(_), .. } => "a data variable",
            Entry { is_text: true, .. } => "a text variable",
            Entry { path: Some(_), .. } => "a path variable",
            _ => "a command",
        }
    }

    fn merge(&mut self, other: &Entry) {
        fn agreed<T: Clone + Default + PartialEq>(known: &mut Option<T>, other: &Option<T>) {
            if other.is_some() && known != other {
                *known = if known.is_none() { other.clone() } else { Some(T::default()) };
            }
        }
        self.is_text |= other.is_text;
        agreed(&mut self.data, &other.data);
        agreed(&mut self.path, &other.path);
        agreed(&mut self.command, &other.command);
    }
}

#[derive(Default)]
pub struct Scope {
    pub names: IndexMap<String, Entry, FxBuildHasher>,
    /// Whether an import that we could not follow may define further names.
    pub is_open: bool,
    /// The imports that fail, each at its path or name.
    pub faults: Vec<(Span, Fault)>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Fault {
    Unreadable(String),
    DoesNotParse,
    NoSuchName,
    /// With the paths as written, from the import up to the file that comes round again.
    Circular(Vec<String>),
    TooDeep,
}

impl Scope {
    pub fn of(document: &Document, resolver: &dyn Resolver) -> Scope {
        Importer { resolver, files: FxHashMap::default() }.scope(document, None, 0)
    }

    /// The file at a path that is written in `file`, if the path is valid and fully known.
    pub fn locate(
        &self,
        path: &Written,
        file: Option<&Located>,
        resolver: &dyn Resolver,
    ) -> Option<Result<Located, String>> {
        let locate = |anchor, path: &str| {
            if path.len() > MAX_PATH_BYTES {
                return Some(Err(format!(
                    "the path is longer than the limit of {MAX_PATH_BYTES} bytes"
                )));
            }
            resolver.locate(anchor, path)
        };
        match path.split().ok().filter(|(_, rest)| !is_computed(rest))? {
            (Start::Bare, name) => locate(Anchor::Beside(file.cloned()), name),
            (Start::Variable(name), rest) => {
                let (anchor, folder) = self.names.get(name)?.path.clone()??;
                locate(anchor, format!("{folder}/{rest}").trim_matches('/'))
            }
            _ => anchored(path).and_then(|(anchor, rest)| locate(anchor, &rest)),
        }
    }

    fn define(&mut self, name: &str, entry: &Entry) {
        self.names.entry(name.to_owned()).or_default().merge(entry);
    }
}

fn anchored(path: &Written) -> Option<(Anchor, String)> {
    let (start, rest) = path.split().ok().filter(|(_, rest)| !is_computed(rest))?;
    // Enough of a longer one is kept for it to be refused where it is used.
    let rest: String = rest.chars().take(2 * MAX_PATH_BYTES).collect();
    match start {
        Start::Project => Some((Anchor::Project, rest)),
        Start::Home => Some((Anchor::Home, rest)),
        _ => None,
    }
}

fn entry_of(text: &str, directive: &Node) -> Option<Entry> {
    let mut entry = Entry::default();
    match directive.kind {
        Kind::TextDirective => entry.is_text = true,
        Kind::DataDirective => entry.data = Some(directive.value()?.is_list()),
        Kind::PathDirective => {
            entry.path = Some(Written::of(text, directive).and_then(|path| anchored(&path)));
        }
        Kind::DefineDirective if directive.child(Kind::Field).is_none() => {
            entry.command = Some(Some(directive.parameters().count()));
        }
        _ => return None,
    }
    Some(entry)
}

struct Importer<'r> {
    resolver: &'r dyn Resolver,
    /// Each file is read once. One that is still being read stands here as a circle.
    files: FxHashMap<Located, Result<Rc<Scope>, Fault>>,
}

impl Importer<'_> {
    fn scope(&mut self, document: &Document, file: Option<&Located>, depth: usize) -> Scope {
        let mut scope = Scope::default();
        for directive in document.directives() {
            if let Some((name, entry)) =
                directive.child(Kind::Name).zip(entry_of(document.text, directive))
            {
                scope.define(name.raw, &entry);
            }
        }
        let mut taken_whole = FxHashSet::default();
        for import in document.directives().filter(|it| it.kind == Kind::ImportDirective) {
            let path = Written::of(document.text, import);
            let source = path.and_then(|path| self.follow(&path, &mut scope, file, depth));
            let list = import.child(Kind::ImportList);
            if list.is_none_or(|list| list.child(Kind::Wildcard).is_some()) {
                scope.is_open |= source.as_ref().is_none_or(|source| source.is_open);
                let fresh = source.as_ref().filter(|source| taken_whole.insert(Rc::as_ptr(source)));
                for (name, entry) in fresh.into_iter().flat_map(|source| &source.names) {
                    scope.define(name, entry);
                }
            }
            for item in list.into_iter().flat_map(Node::items) {
                import_by_name(item, source.as_deref(), &mut scope);
            }
        }
        scope
    }

    /// The scope of the imported file, if it can be had. A failure is noted in `scope`.
    fn follow(
        &mut self,
        path: &Written,
        scope: &mut Scope,
        file: Option<&Located>,
        depth: usize,
    ) -> Option<Rc<Scope>> {
        let located = scope.locate(path, file, self.resolver)?;
        let source = located.map_err(Fault::Unreadable).and_then(|next| self.load(next, depth + 1));
        let fault = match &source {
            Ok(source) => source.faults.first().map(|(_, fault)| fault.clone()),
            Err(fault) => Some(fault.clone()),
        };
        let fault = fault.map(|fault| match fault {
            Fault::Circular(rest) => Fault::Circular([vec![path.raw.to_owned()], rest].concat()),
            other => other,
        });
        scope.faults.extend(fault.map(|fault| (path.span, fault)));
        source.ok()
    }

    fn load(&mut self, file: Located, depth: usize) -> Result<Rc<Scope>, Fault> {
        if let Some(known) = self.files.get(&file) {
            return known.clone();
        }
        let circle = Err(Fault::Circular(Vec::new()));
        if file.is_checked_file {
            return circle;
        }
        if depth > MAX_NESTING {
            return Err(Fault::TooDeep);
        }
        self.files.insert(file.clone(), circle);
        let loaded = self.resolver.read(&file).map_err(Fault::Unreadable).and_then(|text| {
            let document = syntax::parse(&text, Default::default())
                .sound()
                .map_err(|_| Fault::DoesNotParse)?;
            let mut scope = self.scope(&document, Some(&file), depth);
            // Its other faults are reported when it is checked itself.
            scope.faults.retain(|(_, fault)| matches!(fault, Fault::Circular(_) | Fault::TooDeep));
            Ok(Rc::new(scope))
        });
        self.files.insert(file, loaded.clone());
        loaded
    }
}

fn import_by_name(item: &Node, source: Option<&Scope>, scope: &mut Scope) {
    let Some(name) = item.child(Kind::ImportedName) else { return };
    let entry = source.and_then(|source| source.names.get(name.raw));
    if entry.is_none() && source.is_some_and(|source| !source.is_open) {
        scope.faults.push((name.span, Fault::NoSuchName));
    }
    let local = item.child(Kind::Alias).unwrap_or(name);
    scope.define(local.raw, entry.unwrap_or(&Entry::unknown()));
}
