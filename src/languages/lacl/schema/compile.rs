//! Turns a schema's text into the shape that each section must have.

use std::sync::Arc;

use indexmap::IndexMap;

use super::Declaration;
use crate::diagnostic::{Diagnostic, Place, Scope};
use crate::languages::lacl::outline::{Member, Outline};
use crate::languages::lacl::rules::{Findings, invalid_schema, unknown_type};
use crate::languages::lacl::syntax::{self, Content, Count, Document, Field};
use crate::languages::lacl::value::Type;
use crate::text::{LINE_BREAKS, Source, Span, content_start};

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

pub fn has_mark(text: &str) -> bool {
    let lines = text[content_start(text)..].split(LINE_BREAKS);
    let mut code = lines.map(|line| line.split("//").next().unwrap_or_default().trim());
    code.find(|code| !code.is_empty()) == Some("@schema")
}

/// The name of the type that a schema's field declares, if it has the form of a declaration.
fn type_name(field: &Field) -> Option<Span> {
    match &field.content {
        _ if field.annotation.is_some() => None,
        Content::Text(name) => Some(*name),
        Content::List(items) if items.len() == 1 => Some(items[0]),
        _ => None,
    }
}

pub fn check_declarations(document: &Document, outline: &Outline, findings: &mut Findings) {
    for field in document.fields() {
        match type_name(field) {
            Some(name) => unknown_type::check_name(findings, name),
            None => invalid_schema::report_declaration(findings, field.name),
        }
    }
    check_counts(outline, findings);
}

/// The errors lie in the schema's file.
pub fn compile(source: &Arc<Source>) -> Result<Schema, Vec<Diagnostic>> {
    shapes(source).map_err(|mut errors| {
        for error in &mut errors {
            let related = error.related.iter_mut().map(|related| &mut related.place);
            related
                .chain([&mut error.place])
                .for_each(|place| place.file = Some(Arc::clone(source)));
            // The rule that the schema breaks may be off, and the file would then go unchecked.
            *error = error.clone().of_rule(&invalid_schema::RULE);
        }
        errors
    })
}

fn shapes(source: &Arc<Source>) -> Result<Schema, Vec<Diagnostic>> {
    let text = source.text.as_str();
    let document = syntax::parse(text)?;
    let mut findings = Findings::new(text);
    let outline = Outline::of(&document, &mut findings).map_err(|limit| vec![*limit])?;
    check_declarations(&document, &outline, &mut findings);
    let mut errors = findings.into_vec();
    errors.retain(|finding| finding.info.scope == Scope::Evaluation);
    if !errors.is_empty() {
        return Err(errors);
    }
    let place = |span: Span| Place { span, file: Some(Arc::clone(source)) };
    let wanted = |member: Member| match member {
        Member::Section(section) => {
            Some((Wanted::Section(section), outline.sections[section].count))
        }
        Member::Field(field) => {
            let field = &outline.fields[field];
            let name = type_name(field.written)?;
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
    Ok(Schema(shapes.collect()))
}

fn check_counts(outline: &Outline, findings: &mut Findings) {
    for &member in outline.sections.iter().flat_map(|section| section.members.values()) {
        let count = match member {
            Member::Field(field) => outline.fields[field].count,
            Member::Section(section) => outline.sections[section].count,
        };
        if count.least > 1 {
            invalid_schema::report_repeated(findings, outline.name_of(member));
        }
    }
}
