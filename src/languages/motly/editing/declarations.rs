//! The names that a schema declares, and the places that use them.

use super::{schema_in, walk};
use crate::engine::SchemaFile;
use crate::languages::motly::model::{Key, Model, NodeId, Slot};
use crate::languages::motly::output::check_growth;
use crate::languages::motly::schema::{Form, Scalar, Schema, VALUE_TYPES};
use crate::languages::motly::syntax::Document;
use crate::text::{Edit, Span, code};

/// What a type cannot be called, beside the value types.
const RESERVED: [&str; 5] = ["flag", "tag", "any", "accept", "reject"];

/// What a path in a schema leads to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Root,
    /// `REQUIRED` or `OPTIONAL`.
    Keys,
    Key,
    Types,
    Type,
    Additional,
    Members,
    /// A `VALUE`, or a member of a union.
    TypeName,
    Other,
}

impl Part {
    pub fn at(path: &[Key]) -> Self {
        path.iter().fold(Part::Root, |part, &key| match (part, key) {
            (Part::Keys, _) => Part::Key,
            (Part::Types, _) => Part::Type,
            (Part::Members | Part::Type, Key::Index(_)) => Part::TypeName,
            (Part::Root, Key::Name("TYPES")) => Part::Types,
            (Part::Root | Part::Key | Part::Type | Part::Additional, Key::Name(name)) => match name
            {
                "REQUIRED" | "OPTIONAL" => Part::Keys,
                "ADDITIONAL" => Part::Additional,
                "ONEOF" => Part::Members,
                "VALUE" => Part::TypeName,
                _ => Part::Other,
            },
            _ => Part::Other,
        })
    }
}

/// A value that names a type, as `Port` and `"Port[]"` do.
pub struct TypeUse {
    pub name: String,
    /// The name alone, unless it has escapes.
    pub span: Span,
    value: Span,
    brackets: String,
}

pub fn type_uses(document: &Document) -> Vec<TypeUse> {
    let mut uses = Vec::new();
    walk(&document.statements, &mut Vec::new(), &mut |statement, path| {
        let takes_type =
            [Part::Key, Part::Type, Part::Additional, Part::TypeName].contains(&Part::at(path));
        let Some(value) = statement.value().filter(|_| takes_type) else { return };
        let Some(text) = value.string() else { return };
        let (name, brackets) = text.split_at(text.trim_end_matches("[]").len());
        let start = value.raw.find(name).map(|offset| value.span.start() + offset);
        let span = start.map_or(value.span, |start| Span::new(start, start + name.len()));
        uses.push(TypeUse {
            name: name.into(),
            span,
            value: value.span,
            brackets: brackets.into(),
        });
    });
    uses
}

/// The edits to a type's uses. Its declaration is renamed as any key is.
pub fn rename_type_uses(document: &Document, old: &str, new: &str) -> Result<Vec<Edit>, String> {
    if RESERVED.contains(&new) || VALUE_TYPES.iter().any(|(name, _)| *name == new) {
        return Err(format!("{} has its own meaning in a schema", code(new)));
    }
    if new.ends_with("[]") {
        return Err("a type's name cannot end in `[]`".to_owned());
    }
    let uses = type_uses(document).into_iter().filter(|it| it.name == old);
    Ok(uses.map(|it| Edit::replace(it.value, spelt(format!("{new}{}", it.brackets)))).collect())
}

fn spelt(text: String) -> String {
    Scalar::String(text).spelt()
}

/// The edits to each `REQUIRES` that names the key. `is_renamed` says which declarations of it count.
pub fn rename_in_requirements(
    file: &SchemaFile,
    (old, new): (&str, &str),
    is_renamed: impl Fn(Span) -> bool,
) -> Vec<Edit> {
    let mut edits = Vec::new();
    for constraint in schema_in(file).into_iter().flat_map(|schema| &schema.constraints) {
        if let Form::Node(rule) = &constraint.form
            && rule.properties.get(old).is_some_and(|property| is_renamed(property.span))
        {
            let named = rule.properties.values().flat_map(|property| &property.requires);
            let own = named.filter(|(name, _)| name == old);
            edits.extend(own.map(|&(_, span)| Edit::replace(span, spelt(new.to_owned()))));
        }
    }
    edits
}

/// A key in a stack's result, and a place at which the schema lists it.
pub struct ListedKey {
    /// The model's document, and the name there that made the key.
    pub written: (u16, Span),
    pub declared: Span,
}

/// All of one name, also those that only a clone or a link brings to their place.
/// `None` if the schema has errors, or the data has no end.
pub fn listed_keys(model: &Model, file: &SchemaFile, name: &str) -> Option<Vec<ListedKey>> {
    let schema = schema_in(file)?;
    if model.facts.limit.is_some() || check_growth(model).is_err() {
        return None;
    }
    let mut search = Search { model, schema, name, path: Vec::new(), found: Vec::new() };
    search.below(NodeId::ROOT);
    Some(search.found)
}

struct Search<'s, 'a> {
    model: &'s Model<'a>,
    schema: &'s Schema,
    name: &'s str,
    path: Vec<Key<'a>>,
    found: Vec<ListedKey>,
}

impl Search<'_, '_> {
    fn below(&mut self, holder: NodeId) {
        let model = self.model;
        let elements = model.value(holder).into_iter().flat_map(Slot::elements);
        for child in elements.chain(model.properties(holder)) {
            let node = &model.tree[child];
            if node.key == Key::Name(self.name) {
                self.note((node.origin_file, node.origin));
            }
            self.path.push(node.key);
            self.below(child);
            self.path.pop();
        }
    }

    fn note(&mut self, written: (u16, Span)) {
        for form in self.schema.forms_at(&self.path) {
            if let Form::Node(rule) = form
                && let Some(property) = rule.properties.get(self.name)
            {
                self.found.push(ListedKey { written, declared: property.span });
            }
        }
    }
}
