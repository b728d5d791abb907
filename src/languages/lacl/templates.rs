//! Works out which template each `@insert` brings in, and that the result is of a sane size.

use rustc_hash::FxHashMap;

use super::faults::{Fault, Faults};
use super::syntax::{Content, Document, Statement, Template};

use crate::engine::data::{Built, weight};
use crate::limits::{Limit, MAX_NESTING, MAX_NODES};
use crate::text::Span;

/// A section takes the memory of several fields.
const SECTION_PARTS: usize = 2;

/// By the name in the `@insert`. One that is unknown or closes a cycle is left out.
pub type Insertions<'d> = FxHashMap<Span, &'d Template>;

pub fn resolve<'d>(document: &'d Document, faults: &mut Faults) -> Built<Insertions<'d>> {
    let mut search = Search {
        document,
        by_name: FxHashMap::default(),
        sizes: FxHashMap::default(),
        insertions: Insertions::default(),
    };
    for template in &document.templates {
        let first = *search.by_name.entry(template.name.of(document.text)).or_insert(template);
        if first.name != template.name {
            faults.note(template.name, Fault::DuplicateTemplate(first.name));
        }
    }
    for template in &document.templates {
        search.template(template, 1, faults)?;
    }
    search.body(&document.body, 0, faults)?;
    Ok(search.insertions)
}

#[derive(Clone, Copy, Default)]
struct Size {
    nodes: usize,
    depth: usize,
}

struct Search<'d> {
    document: &'d Document<'d>,
    by_name: FxHashMap<&'d str, &'d Template>,
    /// `None` while the template is being measured.
    sizes: FxHashMap<Span, Option<Size>>,
    insertions: Insertions<'d>,
}

impl<'d> Search<'d> {
    /// `None` if the template is inside itself.
    fn template(
        &mut self,
        template: &'d Template,
        depth: usize,
        faults: &mut Faults,
    ) -> Built<Option<Size>> {
        if let Some(&size) = self.sizes.get(&template.name) {
            return Ok(size);
        }
        if depth > MAX_NESTING {
            return Err(Limit::DeepTemplates.at(template.name).into());
        }
        self.sizes.insert(template.name, None);
        let size = Some(self.body(&template.body, depth, faults)?);
        self.sizes.insert(template.name, size);
        Ok(size)
    }

    fn body(&mut self, body: &'d [Statement], depth: usize, faults: &mut Faults) -> Built<Size> {
        let text = self.document.text;
        let mut total = Size::default();
        for statement in body {
            let (span, parts) = match statement {
                Statement::Section { name, .. } => (*name, SECTION_PARTS),
                Statement::Field(field) => (
                    field.name.to(field.value_span()),
                    match &field.content {
                        Content::Text(_) => 0,
                        Content::List(items) => items.len(),
                        Content::Expression { terms, .. } => terms.len(),
                    },
                ),
                Statement::Insert { name, .. } => {
                    let size = self.insert(*name, depth, faults)?;
                    total.depth = total.depth.max(size.depth + 1);
                    (*name, size.nodes)
                }
            };
            total.nodes += 1 + parts + weight(span.of(text));
            if total.nodes > MAX_NODES {
                return Err(Limit::Nodes.at(span).into());
            }
            if total.depth > MAX_NESTING {
                return Err(Limit::DeepTemplates.at(span).into());
            }
        }
        Ok(total)
    }

    fn insert(&mut self, name: Span, depth: usize, faults: &mut Faults) -> Built<Size> {
        let Some(&template) = self.by_name.get(name.of(self.document.text)) else {
            faults.note(name, Fault::UnknownTemplate);
            return Ok(Size::default());
        };
        let size = self.template(template, depth + 1, faults)?;
        match size {
            Some(_) => _ = self.insertions.insert(name, template),
            None => faults.note(name, Fault::RecursiveTemplate(template.name)),
        }
        Ok(size.unwrap_or_default())
    }
}
