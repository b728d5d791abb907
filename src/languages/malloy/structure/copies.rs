//! Copies into an outline the objects that it uses from other files.
//!
//! Each such file gets a range of offsets past the end of the text. So the rules treat a copy as any
//! other object, and [`Outline::place_of`] turns a span there back into a place in its file.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::objects::{Base, Object, Output, Role};
use super::scopes::{Address, Origin};
use super::{Home, Imports, Module, ObjectId, Outline};
use crate::diagnostic::Place;
use crate::text::Span;

/// Tells a module from all others, while it is held.
type ModuleKey = usize;

#[derive(Default)]
pub struct Copies {
    /// The first offset that is not the text's own.
    start: usize,
    /// Each file with its offset, in order. The limit on imports keeps them within a span's reach.
    files: Vec<(usize, Arc<Module>)>,
    offsets: FxHashMap<ModuleKey, usize>,
    objects: FxHashMap<(ModuleKey, ObjectId), ObjectId>,
    notes: FxHashMap<(ModuleKey, usize), usize>,
    /// Stands for a place in another file, where a finding needs one in this.
    pub first_import: Option<Span>,
}

fn key_of(module: &Arc<Module>) -> ModuleKey {
    Arc::as_ptr(module).addr()
}

impl Copies {
    pub fn after(text: &str) -> Self {
        Self { start: text.len() + 1, ..Self::default() }
    }

    fn offset_of(&mut self, module: &Arc<Module>) -> usize {
        *self.offsets.entry(key_of(module)).or_insert_with(|| {
            let end = |(offset, last): &(usize, Arc<Module>)| offset + last.source.text.len() + 1;
            let offset = self.files.last().map_or(self.start, end);
            self.files.push((offset, Arc::clone(module)));
            offset
        })
    }
}

impl Home {
    pub(super) fn key(&self) -> (ModuleKey, ObjectId) {
        (key_of(&self.module), self.id)
    }

    fn object(&self) -> &Object {
        &self.module.outline.objects[self.id]
    }

    /// Another object of the same outline, which may be a copy itself.
    fn beside(&self, id: ObjectId) -> Home {
        let own = || Home { module: Arc::clone(&self.module), id };
        self.module.outline.objects[id].home.clone().unwrap_or_else(own)
    }

    /// The objects that it refers to.
    fn parts(&self) -> impl Iterator<Item = Home> {
        let object = self.object();
        let base = if let Base::Object(id) = object.base { Some(id) } else { None };
        let fields = object.output.iter().flat_map(|output| &output.fields);
        base.into_iter().chain(fields.chain(&object.givens).copied()).map(|id| self.beside(id))
    }
}

impl Outline {
    /// Whether the span lies in the text itself.
    pub fn is_own(&self, span: Span) -> bool {
        span.start() < self.copies.start
    }

    pub fn place_of(&self, span: Span) -> Place {
        let files = &self.copies.files;
        match files[..files.partition_point(|(offset, _)| *offset <= span.start())].last() {
            Some((offset, module)) => Place {
                span: Span::new(span.start() - offset, span.end() - offset),
                file: Some(Arc::clone(&module.source)),
            },
            None => span.into(),
        }
    }

    /// The span itself, or the first import if it lies in another file.
    pub fn own_span_for(&self, span: Span) -> Span {
        if self.is_own(span) { span } else { self.copies.first_import.unwrap_or_default() }
    }

    /// The object, or else a copy of it and of all that it refers to.
    pub fn local_id(&mut self, address: &Address) -> ObjectId {
        let wanted = match address {
            Address::Own(id) => return *id,
            Address::Imported(home) => home,
        };
        // Views can nest one another too deeply for recursion.
        let mut waiting = vec![wanted.clone()];
        while let Some(home) = waiting.pop() {
            let is_lacking = |it: &Home| !self.copies.objects.contains_key(&it.key());
            if !is_lacking(&home) {
                continue;
            }
            let lacking: Vec<Home> = home.parts().filter(is_lacking).collect();
            if lacking.is_empty() {
                self.copy(home);
            } else {
                waiting.push(home);
                waiting.extend(lacking.into_iter().rev());
            }
        }
        self.copies.objects[&wanted.key()]
    }

    /// Its parts must have been copied.
    fn copy(&mut self, home: Home) {
        let (original, offset) = (home.object(), self.copies.offset_of(&home.module));
        let notes = original.annotations().map(|it| self.copy_note(&home.module, it)).collect();
        let scope =
            original.scope.map(|it| self.open(Origin::Imported(Arc::clone(&home.module), it)));
        let local = |id: &ObjectId| self.copies.objects[&home.beside(*id).key()];
        let output = original.output.as_deref().map(|output| {
            Arc::new(Output { fields: output.fields.iter().map(local).collect(), ..*output })
        });
        let copy = Object {
            name: Arc::clone(&original.name),
            head: original.head.shifted(offset),
            extent: original.extent.shifted(offset),
            statement: None,
            shared_notes: 0..0,
            notes,
            base: match original.base {
                Base::Object(id) => Base::Object(local(&id)),
                other => other,
            },
            output,
            holders: Vec::new(),
            givens: original.givens.iter().map(local).collect(),
            is_imported: true,
            home: Some(home.clone()),
            scope,
            ..*original
        };
        let place = copy.head;
        let id = self.add(copy, place);
        self.copies.objects.insert(home.key(), id);
    }

    fn copy_note(&mut self, module: &Arc<Module>, index: usize) -> usize {
        let offset = self.copies.offset_of(module);
        *self.copies.notes.entry((key_of(module), index)).or_insert_with(|| {
            self.notes.push(module.outline.notes[index].shifted(offset));
            self.notes.len() - 1
        })
    }

    /// What the model inherits: the `##` annotations of every file that it reaches.
    pub(super) fn copy_model_notes(&mut self, imports: &Imports) -> Base {
        let mut notes = Vec::new();
        for module in &imports.reached {
            let own = module.outline.model.iter().flat_map(|&id| &module.outline.objects[id].notes);
            notes.extend(own.map(|&index| self.copy_note(module, index)));
        }
        let base = if imports.has_gap { Base::Unknown } else { Base::Nothing };
        if notes.is_empty() {
            return base;
        }
        let model =
            Object { role: Role::Model, base, notes, is_imported: true, ..Object::default() };
        Base::Object(self.add(model, Span::default()))
    }
}
