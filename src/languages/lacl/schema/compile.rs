//! Turns a sound schema into the shape that each section must have.

use std::sync::Arc;

use indexmap::IndexMap;

use super::Declaration;
use crate::diagnostic::Place;
use crate::languages::lacl::outline::{Member, Outline};
use crate::languages::lacl::syntax::{Content, Count};
use crate::languages::lacl::value::Type;
use crate::text::{Source, Span};

/// The shapes are numbered as the schema's own sections are.
pub struct Schema(pub Vec<Shape>);

pub struct Shape {
    pub place: Place,
    pub count: Count,
    pub members: IndexMap<String, (Wanted, Count)>,
    pub wildcards: Vec<usize>,
}

pub enum Wanted {
    Field(Declaration),
    Section(usize),
}

impl Schema {
    pub fn of(outline: &Outline, source: &Arc<Source>) -> Self {
        let text = source.text.as_str();
        let place = |span: Span| Place { span, file: Some(Arc::clone(source)) };
        let wanted = |member: Member| match member {
            Member::Section(section) => {
                Some((Wanted::Section(section), outline.sections[section].count))
            }
            Member::Field(field) => {
                let field = &outline.fields[field];
                let name = field.written.declared_type()?;
                let is_list = matches!(field.written.content, Content::List(_));
                let declaration =
                    Declaration { kind: Type::named(name.of(text))?, is_list, place: place(name) };
                Some((Wanted::Field(declaration), field.count))
            }
        };
        let shapes = outline.sections.iter().map(|section| Shape {
            place: place(section.name),
            count: section.count,
            members: section
                .members
                .iter()
                .filter_map(|(&name, &member)| Some((name.to_owned(), wanted(member)?)))
                .collect(),
            wildcards: section.wildcards.clone(),
        });
        Schema(shapes.collect())
    }
}
