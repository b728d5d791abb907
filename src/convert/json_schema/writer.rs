//! Writes the types as a draft of a schema, in the forms that the loader reads as motly does.

use super::names::Names;
use super::notes::Notes;
use super::spelling::{self, list, word};
use super::types::{Block, Body, Field, Plan, TypeId, Use};
use crate::convert::scalar::Speller;
use crate::languages::motly::schema::META_SCHEMA;
use crate::languages::motly::syntax::literal::spell_name;
use crate::limits::{Limit, MAX_SCHEMA_BYTES};

/// A block that would stand inside this many others gets a name instead.
const MAX_INLINE_DEPTH: usize = 6;
/// An array with more dimensions gets a name, as it may contain itself.
const MAX_DIMENSIONS: usize = 4;

struct Writer<'w, 'd> {
    plan: &'w Plan<'d>,
    speller: &'w Speller<'d>,
    names: Vec<Option<String>>,
    taken: Names,
    /// The types that `TYPES` lists, in the order of their first use.
    declared: Vec<TypeId>,
    is_declared: Vec<bool>,
    /// The bytes of the author's text so far, which the types may repeat.
    size: usize,
}

type Written<T> = Result<T, Limit>;

pub fn write<'d>(plan: &Plan<'d>, speller: &Speller<'d>) -> Written<String> {
    let mut writer = Writer {
        plan,
        speller,
        names: vec![None; plan.types.len()],
        taken: Names::default(),
        declared: Vec::new(),
        is_declared: vec![false; plan.types.len()],
        size: 0,
    };
    // The author's names have the first claim.
    for (id, definition) in plan.types.iter().enumerate().filter(|(_, it)| it.is_definition) {
        writer.names[id] = Some(writer.taken.claim(&definition.label));
    }
    let notes = writer.notes(plan.root.notes)?.join("\n");
    let root = writer.root(plan.root.target)?.join("\n\n");
    for &id in plan.spare.iter().filter(|&&id| plan.types[id].is_definition) {
        writer.declare(id);
    }
    let parts = [format!("#! schema={META_SCHEMA}"), notes, writer.declarations()?, root];
    Ok(parts.join("\n\n") + "\n")
}

/// The formatter keeps it on one line if it fits.
fn braces(statements: &[String]) -> String {
    format!("{{ {} }}", statements.join("  "))
}

fn braces_on_lines(statements: &[String]) -> String {
    format!("{{\n{}\n}}", statements.join("\n"))
}

impl<'d> Writer<'_, 'd> {
    fn counted(&mut self, text: String) -> Written<String> {
        self.size += text.len();
        if self.size as u64 > MAX_SCHEMA_BYTES { Err(Limit::SchemaSize) } else { Ok(text) }
    }

    fn notes(&mut self, notes: Notes) -> Written<Vec<String>> {
        spelling::notes(notes, self.speller).into_iter().map(|note| self.counted(note)).collect()
    }

    /// A union of one type would do for a root that is used again, but gives one finding for a whole file.
    fn root(&mut self, id: TypeId) -> Written<Vec<String>> {
        let root = &self.plan.types[id];
        let (Body::Block(block), 2..) = (&root.body, root.uses) else {
            return self.structure(id, 0);
        };
        let name = self.declare(id);
        let sections = [
            ("REQUIRED", block.fields.iter().any(|field| field.is_required)),
            ("OPTIONAL", block.fields.iter().any(|field| !field.is_required)),
            ("ADDITIONAL", block.additional.is_some()),
        ];
        let present = sections.into_iter().filter(|&(_, is_present)| is_present);
        let clones = present.map(|(it, _)| format!("{it} := $TYPES.{}.{it}", spell_name(&name)));
        Ok(vec![Vec::from_iter(clones).join("\n")])
    }

    /// Lists the type in `TYPES`, and gives its name.
    fn declare(&mut self, id: TypeId) -> String {
        if !std::mem::replace(&mut self.is_declared[id], true) {
            self.declared.push(id);
        }
        self.names[id].get_or_insert_with(|| self.taken.claim(&self.plan.types[id].label)).clone()
    }

    fn declarations(&mut self) -> Written<String> {
        let mut entries = Vec::new();
        // Writing one may declare more.
        while let Some(&id) = self.declared.get(entries.len()) {
            let name = self.declare(id);
            let notes = self.notes(self.plan.types[id].notes)?;
            entries.push(format!("{} {}", spell_name(&name), self.block(id, notes, 0)?));
        }
        Ok(if entries.is_empty() {
            String::new()
        } else {
            format!("TYPES {{\n{}\n}}", entries.join("\n\n"))
        })
    }

    /// The type's definition in braces, after the statements that go with it.
    fn block(&mut self, id: TypeId, mut statements: Vec<String>, depth: usize) -> Written<String> {
        statements.extend(self.structure(id, depth)?);
        Ok(match self.plan.types[id].body {
            Body::Block(_) => braces_on_lines(&statements),
            _ => braces(&statements),
        })
    }

    fn structure(&mut self, id: TypeId, depth: usize) -> Written<Vec<String>> {
        let statement = match &self.plan.types[id].body {
            Body::Block(block) => return self.sections(block, depth),
            Body::Open(_) => "ADDITIONAL = accept".to_owned(),
            Body::Flag => "ADDITIONAL = reject".to_owned(),
            Body::Value(name, refinements) if refinements.is_empty() => format!("VALUE = {name}"),
            Body::Value(name, refinements) => {
                let refinements = Vec::from_iter(refinements.iter().map(spelling::refinement));
                format!("VALUE = {name} {}", braces(&refinements))
            }
            // The loader takes neither an alias nor a `VALUE` for an array.
            Body::Array(element) => {
                format!("ONEOF = [{}]", word(&(self.type_name(*element) + "[]")))
            }
            Body::Union(members) => {
                let names: indexmap::IndexSet<String> =
                    members.iter().map(|&member| word(&self.type_name(member))).collect();
                format!("ONEOF = {}", list(names))
            }
        };
        Ok(vec![self.counted(statement)?])
    }

    fn sections(&mut self, block: &Block<'d>, depth: usize) -> Written<Vec<String>> {
        let mut sections = Vec::new();
        for (directive, is_required) in [("REQUIRED", true), ("OPTIONAL", false)] {
            let fields = block.fields.iter().filter(|field| field.is_required == is_required);
            let entries =
                fields.map(|field| self.field(field, depth)).collect::<Written<Vec<_>>>()?;
            if !entries.is_empty() {
                sections.push(format!("{directive} {}", braces_on_lines(&entries)));
            }
        }
        if let Some(additional) = block.additional {
            let definition = self.definition(additional, Vec::new(), depth)?;
            let definition = if definition == "= any" { "= accept" } else { &definition };
            sections.push(format!("ADDITIONAL {definition}"));
        }
        Ok(sections)
    }

    fn field(&mut self, field: &Field<'d>, depth: usize) -> Written<String> {
        let mut relations = Vec::new();
        match &field.exclusive_groups[..] {
            [] => {}
            [group] => relations.push(format!("EXCLUSIVE = {group}")),
            groups => relations.push(format!("EXCLUSIVE = {}", list(groups.to_vec()))),
        }
        if !field.requires.is_empty() {
            let siblings = list(field.requires.iter().map(|name| word(name)));
            relations.push(self.counted(format!("REQUIRES = {siblings}"))?);
        }
        let key = self.counted(spell_name(field.name).into_owned())?;
        Ok(format!("{key} {}", self.definition(field.definition, relations, depth)?))
    }

    /// What follows a key: a block, or `=` and the name of a type.
    fn definition(
        &mut self,
        used: Use<'d>,
        relations: Vec<String>,
        depth: usize,
    ) -> Written<String> {
        let Use { target, mut notes } = used;
        if self.stands_inline(target, depth) {
            let statements = [self.notes(notes)?, relations].concat();
            return self.block(target, statements, depth + 1);
        }
        let name = word(&self.type_name(target));
        let name = self.counted(name)?;
        if self.is_declared[target] && self.is_called_by_name(target) {
            notes = notes.beyond(self.plan.types[target].notes);
        }
        let statements = [self.notes(notes)?, relations].concat();
        Ok(if statements.is_empty() {
            format!("= {name}")
        } else {
            format!("= {name} {}", braces(&statements))
        })
    }

    fn stands_inline(&self, id: TypeId, depth: usize) -> bool {
        let it = &self.plan.types[id];
        let is_shared = it.is_definition || it.uses > 1 || self.is_declared[id];
        match &it.body {
            Body::Block(_) => !is_shared && depth < MAX_INLINE_DEPTH,
            Body::Union(_) => !is_shared,
            Body::Value(_, refinements) => !is_shared && !refinements.is_empty(),
            Body::Open(_) | Body::Flag | Body::Array(_) => false,
        }
    }

    /// The built-in type that stands for one without a name of its own.
    fn built_in(&self, id: TypeId) -> Option<&'static str> {
        let it = &self.plan.types[id];
        match &it.body {
            _ if it.is_definition => None,
            Body::Value(name, refinements) if refinements.is_empty() => Some(name),
            Body::Open(name) => Some(name),
            Body::Flag => Some("flag"),
            _ => None,
        }
    }

    /// The type of the innermost elements, and the number of arrays around them.
    ///
    /// An array is written out even if it has a name, so that each wrong element gets its own finding.
    fn without_arrays(&self, id: TypeId) -> (TypeId, usize) {
        let mut element = id;
        for dimensions in 0..=MAX_DIMENSIONS {
            match self.plan.types[element].body {
                Body::Array(inner) => element = inner,
                _ => return (element, dimensions),
            }
        }
        (id, 0)
    }

    fn is_called_by_name(&self, id: TypeId) -> bool {
        self.without_arrays(id) == (id, 0)
    }

    fn type_name(&mut self, id: TypeId) -> String {
        let (element, dimensions) = self.without_arrays(id);
        let name = match self.built_in(element) {
            Some(name) => name.to_owned(),
            None => self.declare(element),
        };
        name + &"[]".repeat(dimensions)
    }
}
