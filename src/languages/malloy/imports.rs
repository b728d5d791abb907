//! Follows a text's imports, and theirs. Each file is outlined once in a run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::cells;
use super::cuts::{Cut, MAX_CHAIN, MAX_IMPORTED_BYTES, MAX_IMPORTED_FILES};
use super::reading::{Reading, readings};
use super::scanner::{Scan, scan};
use super::structure::{Imports, Module, Outline};
use super::token::{Kind, is_one_of};
use crate::engine::{Resolver, SharedFile, merge_conflict, normal_path};
use crate::limits::MAX_ANNOTATIONS;
use crate::options::MalloyOptions;
use crate::text::Span;

/// Why an import's names are unknown.
#[derive(Clone, Copy)]
enum Gap {
    /// It is remote, missing or broken, as the phrase says.
    Unusable(&'static str),
    /// It leads to a circle, on which Malloy fails.
    Circle,
    Limit(Cut),
}

type Followed = Result<Arc<Module>, Gap>;

/// The spans of the paths that a file imports.
struct Paths(Vec<Span>);

/// `None` for a file that we cannot follow to its end.
struct Outlined(Option<Arc<Module>>);

/// It visits every file, even one that is outlined already, so that the resolver knows of them all.
struct Walk<'r> {
    resolver: &'r dyn Resolver,
    visited: FxHashMap<PathBuf, Followed>,
    bytes: usize,
    imports: Imports,
}

/// The imports of the file being checked.
pub fn of(text: &str, scan: &Scan, resolver: &dyn Resolver) -> Imports {
    let mut walk = Walk::new(resolver);
    for span in paths_in(text, scan) {
        match walk.follow(resolver.own_path(), span.of(text), 0) {
            Ok(module) => drop(walk.imports.modules.insert(span, module)),
            Err(Gap::Limit(cut)) => walk.imports.cuts.note(cut, span),
            Err(Gap::Unusable(cause)) => walk.imports.unfollowed.push((span, cause)),
            Err(Gap::Circle) => walk.imports.unfollowed.push((span, "leads round in a circle")),
        }
    }
    walk.imports
}

/// Another file of the project, if it can be followed.
pub fn module_at(path: &Path, resolver: &dyn Resolver) -> Option<Arc<Module>> {
    Walk::new(resolver).visit(path.to_owned(), 0).ok()
}

fn paths_in(text: &str, scan: &Scan) -> Vec<Span> {
    let is_word = |index: usize, word: &str| {
        let token = scan.tokens.get(index);
        token.is_some_and(|it| it.kind == Kind::Word && is_one_of(it.span.of(text), &[word]))
    };
    let mut paths = Vec::new();
    for (index, token) in scan.tokens.iter().enumerate().skip(1) {
        if token.kind == Kind::Text && (is_word(index - 1, "import") || is_word(index - 1, "from"))
        {
            paths.push(token.span);
        }
    }
    paths
}

/// The file that a quoted URL names, unless it is remote.
fn resolve(importer: &Path, quoted: &str) -> Option<PathBuf> {
    let url = quoted.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?;
    let url = if url.starts_with("file:///") { &url["file://".len()..] } else { url };
    let url = percent_decode_str(url).decode_utf8().ok()?;
    if url.is_empty() || url.starts_with("//") || url.contains([':', '\\', '?', '#', '\0']) {
        return None;
    }
    Some(normal_path(&importer.parent()?.join(&*url)))
}

impl<'r> Walk<'r> {
    fn new(resolver: &'r dyn Resolver) -> Self {
        Self { resolver, visited: FxHashMap::default(), bytes: 0, imports: Imports::default() }
    }

    fn follow(&mut self, importer: Option<&Path>, quoted: &str, depth: usize) -> Followed {
        let path = importer.and_then(|importer| resolve(importer, quoted));
        let followed = path
            .ok_or(Gap::Unusable("is not a local file"))
            .and_then(|path| self.visit(path, depth));
        self.imports.has_gap |= followed.is_err();
        followed
    }

    fn visit(&mut self, path: PathBuf, depth: usize) -> Followed {
        if let Some(known) = self.visited.get(&path) {
            return known.clone();
        }
        if depth == MAX_CHAIN {
            return Err(Gap::Limit(Cut::ImportChain));
        }
        if self.visited.len() == MAX_IMPORTED_FILES {
            return Err(Gap::Limit(Cut::Imports));
        }
        // Whoever comes here before this visit ends has gone in a circle.
        self.visited.insert(path.clone(), Err(Gap::Circle));
        let followed = self.load(&path, depth);
        self.imports.reached.extend(followed.clone().ok());
        self.visited.insert(path, followed.clone());
        followed
    }

    fn load(&mut self, path: &Path, depth: usize) -> Followed {
        let file = self.resolver.shared_file(path).ok_or(Gap::Unusable("cannot be read"))?;
        let text = &file.source.text;
        self.bytes = self.bytes.saturating_add(text.len());
        if self.bytes > MAX_IMPORTED_BYTES {
            return Err(Gap::Limit(Cut::Imports));
        }
        let Paths(paths) = file.memo.once(|| Paths(paths_in(text, &scan_model(text))));
        let mut own = Imports::default();
        for &span in paths {
            match self.follow(Some(path), span.of(text), depth + 1) {
                Ok(module) => drop(own.modules.insert(span, module)),
                Err(Gap::Unusable(_)) => own.has_gap = true,
                // What is kept for the whole run must not depend on where a walk began.
                Err(gap) => return Err(gap),
            }
        }
        let Outlined(module) = file.memo.once(|| Outlined(outline(&file, &own).map(Arc::new)));
        module.clone().ok_or(Gap::Unusable("is not a whole Malloy model"))
    }
}

/// A notebook cannot be imported, so it has no code here.
fn scan_model(text: &str) -> Scan<'_> {
    let cells = cells::of(text);
    scan(text, if cells.is_notebook { &[] } else { &cells.code })
}

fn outline(file: &SharedFile, imports: &Imports) -> Option<Module> {
    let (text, scan) = (&file.source.text, &scan_model(&file.source.text));
    let is_usable = !scan.tokens.is_empty()
        && scan.annotations.len() <= MAX_ANNOTATIONS
        && merge_conflict::check(text).is_ok();
    if !is_usable {
        return None;
    }
    let outline = outline_of(text, scan, imports);
    outline.is_whole().then(|| Module { source: Arc::clone(&file.source), outline })
}

/// For a file that is not being checked, so that no setting has a say.
pub fn outline_of(text: &str, scan: &Scan, imports: &Imports) -> Outline {
    let readings = readings(text, scan, &MalloyOptions::default(), &Default::default());
    Outline::of(text, scan, readings.iter().map(Reading::note).collect(), imports)
}
