//! One side's version of a stack, and the statements in it that are behind a path.

use std::cell::{OnceCell, RefCell};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::cause::{Clue, Mention, Role};
use super::prints::{PathPrint, Prints};
use crate::diagnostic::Diagnostic;
use crate::languages::motly::model::{Key, Model, Site};
use crate::languages::motly::output::check_growth;
use crate::languages::motly::output::trace::{Trace, Tracer};
use crate::languages::motly::rules::{Surface, evaluation_errors_of, syntax_errors};
use crate::languages::motly::syntax::{Document, Kind};
use crate::text::Source;

/// A parsed file, which many stacks may share.
pub struct Layer<'d> {
    /// The same for the two versions of a file.
    name: &'d str,
    source: &'d Arc<Source>,
    surface: Surface<'d>,
    prints: OnceLock<Prints<'d>>,
}

impl<'d> Layer<'d> {
    pub fn new(name: &'d str, source: &'d Arc<Source>, document: &'d Document<'d>) -> Self {
        Self { name, source, surface: Surface::of(document), prints: OnceLock::new() }
    }

    fn prints(&self) -> &Prints<'d> {
        self.prints.get_or_init(|| Prints::of(self.surface.document))
    }
}

pub struct Layers<'l, 'd> {
    layers: Vec<&'l Layer<'d>>,
    pub(super) model: Model<'d>,
}

impl<'l, 'd> Layers<'l, 'd> {
    /// Refuses data that has errors, has no end, or is past a limit.
    pub fn evaluate(layers: Vec<&'l Layer<'d>>) -> Result<Self, Vec<Diagnostic>> {
        let documents = || layers.iter().map(|layer| layer.surface.document);
        let errors = Vec::from_iter(documents().flat_map(syntax_errors));
        if !errors.is_empty() {
            return Err(errors);
        }
        let model = Model::evaluate(documents());
        let surfaces = Vec::from_iter(layers.iter().map(|layer| &layer.surface));
        let errors = evaluation_errors_of(&model, &surfaces);
        if !errors.is_empty() {
            return Err(errors);
        }
        check_growth(&model).map_err(|error| vec![*error])?;
        Ok(Self { layers, model })
    }
}

/// Finds clues in one side's layers.
pub struct Search<'s, 'd> {
    own: &'s Layers<'s, 'd>,
    /// The other side's layers, if it has any.
    others: &'s [&'s Layer<'d>],
    tracer: OnceCell<Tracer<'s, 'd>>,
    /// Many keys may have gone from one holder, which many statements may reset.
    edited_resets: RefCell<FxHashMap<PathPrint, Option<(u16, usize)>>>,
}

impl<'s, 'd> Search<'s, 'd> {
    pub fn new(own: &'s Layers<'s, 'd>, other: Option<&'s Layers<'s, 'd>>) -> Self {
        let (tracer, edited_resets) = Default::default();
        Self { own, others: other.map_or(&[], |it| &it.layers), tracer, edited_resets }
    }

    /// In order from the value to the path.
    pub fn clues<'k>(&self, path: &[Key<'k>]) -> Vec<Clue<'d>>
    where
        'd: 'k,
    {
        let tracer: &Tracer<'_, 'k> = self.tracer.get_or_init(|| Tracer::of(&self.own.model));
        let trace = tracer.trace(path);
        let mut sites = Vec::from_iter(trace.origin);
        if trace.origin.is_none() {
            sites.extend(self.last_edited_reset(&trace));
        }
        for &carrier in trace.carriers.iter().rev() {
            if sites.iter().all(|known| known.id() != carrier.id()) {
                sites.push(carrier);
            }
        }
        let is_missing = trace.origin.is_none();
        sites.into_iter().map(|site| self.clue(site, is_missing)).collect()
    }

    /// What a statement has dropped leaves no mark in the tree, so it is looked for in the texts.
    fn last_edited_reset(&self, trace: &Trace) -> Option<Site<'d>> {
        let mut last = None;
        for path in &trace.paths {
            let mut holder = PathPrint::default();
            for &key in path {
                last = last.max(self.last_edited_reset_of(holder));
                holder = holder.then(key);
            }
        }
        let (file, start) = last?;
        let document = self.own.model.documents[usize::from(file)];
        Some(Site { statement: document.statement_at(start)?, file })
    }

    /// Gives the statement's id.
    fn last_edited_reset_of(&self, holder: PathPrint) -> Option<(u16, usize)> {
        *self.edited_resets.borrow_mut().entry(holder).or_insert_with(|| {
            let mut resets = Vec::new();
            for (file, layer) in (0..=u16::MAX).zip(&self.own.layers) {
                let statements = layer.prints().resets_of(holder).iter();
                resets.extend(statements.map(|&statement| Site { statement, file }));
            }
            resets.into_iter().filter(|&site| self.is_edited(site)).map(Site::id).max()
        })
    }

    fn is_edited(&self, site: Site) -> bool {
        let layer = self.own.layers[usize::from(site.file)];
        let counterpart = self.others.iter().find(|other| other.name == layer.name);
        counterpart.is_none_or(|other| !layer.prints().shares(site.statement, other.prints()))
    }

    fn clue(&self, site: Site, is_path_missing: bool) -> Clue<'d> {
        let statement = site.statement;
        let role = match statement.kind {
            _ if statement.is_clone() => Role::Clone,
            _ if statement.reference().is_some() => Role::Link,
            Kind::Delete => Role::Removal,
            _ if is_path_missing => Role::Removal,
            _ => Role::Value,
        };
        let layer = self.own.layers[usize::from(site.file)];
        let mention =
            Mention { role, source: Arc::clone(layer.source), span: statement.head_span() };
        Clue { mention, layer: layer.name, is_edited: self.is_edited(site) }
    }
}
