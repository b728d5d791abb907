//! The files of one side, each read once.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::pairing::{Pairs, Unit};
use super::side::Side;
use crate::languages::motly::directive::Directive;
use crate::languages::motly::schema::META_SCHEMA;
use crate::text::Source;
use crate::workspace::disk::digest;
use crate::workspace::input::Location;
use crate::workspace::run::map_in_parallel;

pub struct Text {
    /// The same for the two versions of a file.
    pub name: String,
    /// An error names the file and the cause.
    pub source: Result<Arc<Source>, String>,
    pub digest: u128,
}

pub struct Texts {
    /// By real path.
    pub all: IndexMap<Arc<Path>, Text>,
    /// The real paths of those that say that they are schemas, or that another names as its schema.
    pub schemas: FxHashSet<PathBuf>,
}

impl Unit {
    pub(super) fn paths(&self) -> &[Arc<Path>] {
        match self {
            Unit::Stack(stack) => &stack.layers,
            Unit::File(file) => std::slice::from_ref(&file.real_path),
        }
    }
}

impl Texts {
    pub fn read(pairs: &Pairs, index: usize) -> Self {
        let side = pairs.sides[index];
        let mut named: IndexMap<&Arc<Path>, Option<&Location>> = IndexMap::new();
        for unit in pairs.pairs.iter().filter_map(|pair| pair.units[index].as_ref()) {
            match unit {
                Unit::File(file) if pairs.is_named => {
                    named.insert(&file.real_path, Some(&file.location));
                }
                _ => named.extend(unit.paths().iter().map(|path| (path, None))),
            }
        }
        let named = Vec::from_iter(named);
        let texts = map_in_parallel(&named, |&(real, location)| Text::read(side, real, location));
        let all = IndexMap::from_iter(named.iter().map(|(real, _)| Arc::clone(real)).zip(texts));
        let schemas =
            all.iter().filter_map(|(real, text)| text.schema_in_sight(side, real)).collect();
        Self { all, schemas }
    }
}

impl Text {
    /// `named` is set for a file on the command line.
    fn read(side: &Side, real: &Path, named: Option<&Location>) -> Self {
        let disk = &side.workspace.disk;
        let source = match named {
            Some(location) => location
                .read()
                .map(|it| it.source)
                .map_err(|it| format!("{}: {it}", location.name())),
            None => {
                let read = disk.source_at(real);
                read.map_err(|error| format!("{}: {error}", disk.name_of(real)))
            }
        };
        let name = if named.is_some() { String::new() } else { side.name_from_root(real) };
        Self { name, digest: digest(source.as_ref().map(|it| &it.text)), source }
    }

    /// The file that its `#!` line shows to be a schema: itself, or the one at its `url`.
    fn schema_in_sight(&self, side: &Side, real: &Path) -> Option<PathBuf> {
        let source = self.source.as_ref().ok()?;
        let directive = Directive::read(&source.text, source.line(0))?;
        if directive.schema.is_some_and(|code| code.text == META_SCHEMA) {
            return Some(real.to_owned());
        }
        Some(side.workspace.disk.real(&real.parent()?.join(directive.url?.text)))
    }
}
