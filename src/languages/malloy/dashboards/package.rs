//! What the other files of a package say: which dashboards it has, and which givens.

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::artifact::{Artifact, page_of};
use crate::diagnostic::Place;
use crate::engine::{FolderEntry, Resolver, SharedFile, normal_path};
use crate::languages::malloy::cells;
use crate::languages::malloy::cuts::MAX_IMPORTED_FILES;
use crate::languages::malloy::imports::{module_at, outline_of};
use crate::languages::malloy::scanner::scan;
use crate::languages::malloy::structure::{Imports, Module};
use crate::languages::malloy::tags::with_tags;
use crate::limits::MAX_ANNOTATIONS;
use crate::options::Apps;
use crate::text::{Span, content_start};

const FOLDER: &str = "dashboards";
const MANIFEST: &str = "publisher.json";
const MALLOYYO_FILES: [&str; 4] =
    ["malloyyo.json", "malloy-config.json", ".mcp.json", "index.malloy"];

pub struct Package<'r> {
    resolver: &'r dyn Resolver,
    apps: Apps,
    root: PathBuf,
    own_path: &'r Path,
    dashboards: OnceCell<Option<Vec<Dashboard>>>,
    by_slug: RefCell<FxHashMap<String, Option<Dashboard>>>,
    /// In lower case.
    givens: OnceCell<Option<FxHashSet<String>>>,
}

#[derive(Clone)]
pub struct Dashboard {
    /// The name by which a drill reaches it.
    pub slug: String,
    pub file_name: String,
    /// Its `artifact`. `None` if the file may or may not make a dashboard.
    pub place: Option<Place>,
}

/// What a file declares to Publisher, and to Malloyyo.
struct Declarations([Declaration; 2]);

enum Declaration {
    Nothing,
    Unsure,
    Page { name: Option<String>, span: Span },
}

/// The files that a manifest's `explores` leaves to be served. `None` for all.
struct Served(Option<FxHashSet<PathBuf>>);

/// In lower case. `None` if the file cannot be followed to its end.
struct Givens(Option<Vec<String>>);

impl<'r> Package<'r> {
    /// The one that holds the file being checked.
    pub fn around(resolver: &'r dyn Resolver, apps: Apps) -> Option<Self> {
        let own_path = resolver.own_path()?;
        let has = |folder: &Path, name: &str| resolver.shared_file(&folder.join(name)).is_some();
        let is_root = |folder: &&Path| {
            let has_dashboards =
                || resolver.entries(&folder.join(FOLDER)).is_some_and(|it| !it.is_empty());
            (apps.publisher && has(folder, MANIFEST))
                || (apps.malloyyo
                    && MALLOYYO_FILES.iter().any(|it| has(folder, it))
                    && has_dashboards())
        };
        let folder = own_path.parent()?;
        let root = match folder.ancestors().find(is_root) {
            None if folder.ends_with(FOLDER) => folder.parent()?,
            found => found?,
        };
        let (dashboards, by_slug, givens) = Default::default();
        Some(Self { resolver, apps, root: root.to_owned(), own_path, dashboards, by_slug, givens })
    }

    /// The name of the file being checked, if it stands where dashboards are looked for.
    pub fn own_file_name(&self) -> Option<&'r str> {
        let name = self.own_path.file_name()?.to_str()?;
        let is_in_place = self.own_path.parent()? == self.root.join(FOLDER);
        (is_in_place && name.ends_with(".malloy")).then_some(name)
    }

    fn entries(&self) -> Option<Arc<[FolderEntry]>> {
        self.resolver.entries(&self.root.join(FOLDER))
    }

    /// `None` if we cannot look.
    pub fn dashboards(&self) -> Option<&[Dashboard]> {
        let list = || Some(self.entries()?.iter().filter_map(|it| self.dashboard_in(it)).collect());
        self.dashboards.get_or_init(list).as_deref()
    }

    pub fn dashboard(&self, slug: &str) -> Option<Dashboard> {
        self.by_slug
            .borrow_mut()
            .entry(slug.to_owned())
            .or_insert_with(|| self.look_for(slug))
            .clone()
    }

    /// Most are named after their files, so that the others need not be read.
    fn look_for(&self, slug: &str) -> Option<Dashboard> {
        let (entries, file_name) = (self.entries()?, format!("{slug}.malloy"));
        let namesake = entries.iter().find(|it| it.name == file_name);
        match namesake.and_then(|it| self.dashboard_in(it)) {
            Some(dashboard) if dashboard.slug == slug || self.apps.publisher => Some(dashboard),
            _ => self.dashboards()?.iter().find(|it| it.slug == slug).cloned(),
        }
    }

    fn dashboard_in(&self, entry: &FolderEntry) -> Option<Dashboard> {
        if entry.is_folder {
            return None;
        }
        let stem = entry.name.strip_suffix(".malloy")?;
        let unsure =
            Dashboard { slug: stem.to_owned(), file_name: entry.name.clone(), place: None };
        let path = self.root.join(FOLDER).join(&entry.name);
        let file = self.resolver.shared_file(&path);
        let Some((file, module)) = file.zip(module_at(&path, self.resolver)) else {
            return Some(unsure);
        };
        let Declarations(both) = file.memo.once(|| {
            let publisher = Apps { publisher: true, ..Apps::default() };
            Declarations([publisher, Apps::default()].map(|apps| declaration(&module, apps)))
        });
        match &both[usize::from(!self.apps.follows_publisher())] {
            Declaration::Nothing => None,
            Declaration::Unsure => Some(unsure),
            Declaration::Page { name, span } => Some(Dashboard {
                place: Some(Place { span: *span, file: Some(Arc::clone(&file.source)) }),
                slug: name.clone().unwrap_or(unsure.slug),
                ..unsure
            }),
        }
    }

    /// Whether Publisher keeps this file of the `dashboards` folder from its users.
    pub fn withholds(&self, file_name: &str) -> bool {
        let manifest = self.resolver.shared_file(&self.root.join(MANIFEST));
        let Some(manifest) = manifest else { return false };
        let Served(served) = manifest.memo.once(|| Served(served_by(&manifest.source.text)));
        let path = Path::new(FOLDER).join(file_name);
        self.apps.follows_publisher() && served.as_ref().is_some_and(|it| !it.contains(&path))
    }

    /// The givens of all its files, in lower case. `None` if there may be more.
    pub fn givens(&self) -> Option<&FxHashSet<String>> {
        self.givens.get_or_init(|| self.collect_givens()).as_ref()
    }

    fn collect_givens(&self) -> Option<FxHashSet<String>> {
        let (mut givens, mut folders, mut visits) =
            (FxHashSet::default(), vec![self.root.clone()], 0);
        while let Some(folder) = folders.pop() {
            for entry in self.resolver.entries(&folder)?.iter() {
                let path = folder.join(&entry.name);
                if entry.is_folder {
                    folders.push(path);
                } else if entry.name.ends_with(".malloy") || entry.name.ends_with(".malloynb") {
                    let file = self.resolver.shared_file(&path)?;
                    let Givens(own) = file.memo.once(|| Givens(givens_in(&file)));
                    givens.extend(own.clone()?);
                } else {
                    continue;
                }
                visits += 1;
                if visits > MAX_IMPORTED_FILES {
                    return None;
                }
            }
        }
        Some(givens)
    }
}

fn declaration(module: &Module, apps: Apps) -> Declaration {
    let outline = &module.outline;
    with_tags(outline, &[], |tags| {
        let Some(page) = page_of(&Vec::from_iter(Artifact::all(outline, tags, apps))) else {
            // One that it imports may count, and one that is broken has its own finding.
            return if outline.may_reach_artifact() {
                Declaration::Unsure
            } else {
                Declaration::Nothing
            };
        };
        let name = page.key("name").and_then(|it| it.text()).map(String::from);
        let span =
            if outline.is_own(page.tag.span()) { page.tag.span() } else { page.on.object.head };
        Declaration::Page { name: if apps.publisher { None } else { name }, span }
    })
}

fn served_by(manifest: &str) -> Option<FxHashSet<PathBuf>> {
    let manifest: Value = serde_json::from_str(&manifest[content_start(manifest)..]).ok()?;
    let listed = manifest["explores"].as_array()?;
    if listed.is_empty() || manifest["queryableSources"] == "all" {
        return None;
    }
    Some(listed.iter().filter_map(Value::as_str).map(|it| normal_path(Path::new(it))).collect())
}

fn givens_in(file: &SharedFile) -> Option<Vec<String>> {
    let text = &file.source.text;
    let scan = scan(text, &cells::of(text).code);
    let outline = outline_of(text, &scan, &Imports::default());
    let is_known = outline.is_whole() && scan.annotations.len() <= MAX_ANNOTATIONS;
    is_known.then(|| outline.possible_givens().map(str::to_lowercase).collect())
}
