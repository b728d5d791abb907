//! A document's sections and fields, with its templates inserted and nothing evaluated yet.

use indexmap::IndexMap;

use super::faults::{Fault, Faults};
use super::syntax::{self, Count, Document, Statement};
use super::templates::{self, Insertions};
use crate::engine::data::Built;
use crate::limits::{Limit, MAX_LACL_MEMBERS, MAX_NESTING};
use crate::text::{Span, content_start};

pub const ROOT: usize = 0;
/// In a schema, the name of a section that may have any name.
pub const WILDCARD: &str = "_";

pub struct Outline<'d> {
    pub text: &'d str,

    /// Each comes after its parent.
    pub sections: Vec<Section<'d>>,
    /// In reading order.
    pub fields: Vec<Field<'d>>,
}

pub struct Section<'d> {
    /// Empty for the root.
    pub name: Span,
    pub parent: Option<usize>,
    pub members: IndexMap<&'d str, Member>,
    pub wildcards: Vec<usize>,
    pub count: Count,
    level: usize,
}

pub struct Field<'d> {
    pub written: &'d syntax::Field,
    pub section: usize,
    pub count: Count,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Member {
    Field(usize),
    Section(usize),
}

impl<'d> Outline<'d> {
    pub fn of(document: &'d Document, faults: &mut Faults) -> Built<Self> {
        let insertions = templates::resolve(document, faults)?;
        let root = Section::new(Span::empty(content_start(document.text)), None, 0, Count::ONE);
        let outline = Outline { text: document.text, sections: vec![root], fields: Vec::new() };
        let mut builder = Builder { document, insertions, outline };
        builder.body(&document.body, ROOT, Count::ONE, faults)?;
        Ok(builder.outline)
    }

    pub fn name_of(&self, member: Member) -> Span {
        match member {
            Member::Field(field) => self.fields[field].written.name,
            Member::Section(section) => self.sections[section].name,
        }
    }

    pub fn count_of(&self, member: Member) -> Count {
        match member {
            Member::Field(field) => self.fields[field].count,
            Member::Section(section) => self.sections[section].count,
        }
    }

    /// The section, then those around it, out to the root.
    pub fn outwards(&self, section: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(section), |&section| self.sections[section].parent)
    }
}

impl Section<'_> {
    fn new(name: Span, parent: Option<usize>, level: usize, count: Count) -> Self {
        Self { name, parent, members: IndexMap::new(), wildcards: Vec::new(), count, level }
    }
}

struct Builder<'d> {
    document: &'d Document<'d>,
    insertions: Insertions<'d>,
    outline: Outline<'d>,
}

impl<'d> Builder<'d> {
    fn check_room_for(&self, name: Span) -> Built<()> {
        // The root is among the sections.
        if self.outline.fields.len() + self.outline.sections.len() > MAX_LACL_MEMBERS {
            return Err(Limit::LaclMembers.at(name).into());
        }
        Ok(())
    }

    /// `count` applies to what the body puts directly into `base`.
    fn body(
        &mut self,
        body: &'d [Statement],
        base: usize,
        count: Count,
        faults: &mut Faults,
    ) -> Built<()> {
        // The open sections, each with its number of hashes.
        let mut open: Vec<(usize, usize)> = Vec::new();
        for statement in body {
            if let Statement::Section { hashes, .. } = statement {
                while open.pop_if(|(_, level)| *level >= hashes.range().len()).is_some() {}
            }
            let (section, count) = open.last().map_or((base, count), |&(it, _)| (it, Count::ONE));
            match statement {
                Statement::Section { hashes, name } => {
                    self.check_room_for(*name)?;
                    open.push((self.section(section, *name, count, faults)?, hashes.range().len()));
                }
                Statement::Field(written) => {
                    self.check_room_for(written.name)?;
                    let member = Member::Field(self.outline.fields.len());
                    self.outline.fields.push(Field { written, section, count });
                    self.adopt(section, member, faults);
                }
                Statement::Insert { name, count: repeat } => {
                    if let Some(&template) = self.insertions.get(name) {
                        let count = count.times(repeat.unwrap_or(Count::ONE));
                        self.body(&template.body, section, count, faults)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn section(
        &mut self,
        parent: usize,
        name: Span,
        count: Count,
        faults: &mut Faults,
    ) -> Built<usize> {
        let (sections, spelt) = (&mut self.outline.sections, name.of(self.document.text));
        if let Some(&Member::Section(earlier)) = sections[parent].members.get(spelt) {
            faults.note(name, Fault::DuplicateSection(sections[earlier].name));
            return Ok(earlier);
        }
        let (section, level) = (sections.len(), sections[parent].level + 1);
        if level > MAX_NESTING {
            return Err(Limit::DeepSections.at(name).into());
        }
        sections.push(Section::new(name, Some(parent), level, count));
        if spelt == WILDCARD && self.document.schema_mark.is_some() {
            sections[parent].wildcards.push(section);
        } else {
            self.adopt(parent, Member::Section(section), faults);
        }
        Ok(section)
    }

    fn adopt(&mut self, section: usize, member: Member, faults: &mut Faults) {
        let name = self.outline.name_of(member);
        let members = &mut self.outline.sections[section].members;
        let first = *members.entry(name.of(self.document.text)).or_insert(member);
        if first != member {
            faults.note(name, Fault::DuplicateField(self.outline.name_of(first)));
        }
    }
}
