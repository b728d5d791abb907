//! Writes a starter schema that some documents pass.

use std::collections::BTreeSet;
use std::fmt::Write;

use indexmap::IndexMap;

use super::measure::check_expansion;
use crate::diagnostic::Diagnostic;
use crate::engine::Language;
use crate::languages::motly::frontend::Motly;
use crate::languages::motly::model::{Model, NodeId};
use crate::languages::motly::schema::{VALUE_TYPES, ValueType};
use crate::languages::motly::syntax::{ValueKind, literal};
use crate::options::FormatOptions;

/// A schema nests twice as deep as its data, and must stay within the limits itself.
const MAX_DEPTH: usize = 100;

/// Clones and links can give a short text millions of paths. Past this many, the rest is `any`.
const MAX_COPIED_PATHS: usize = 20_000;

struct Walk<'w> {
    model: &'w Model<'w>,
    follows_links: bool,
    spare_paths: usize,
}

/// What has been seen at one path.
#[derive(Default)]
pub struct Sample {
    count: usize,
    with_value: usize,
    is_open: bool,
    scalars: BTreeSet<&'static str>,
    elements: Option<Box<Sample>>,
    properties: IndexMap<String, Sample>,
}

impl Sample {
    pub fn add(&mut self, model: &Model) {
        let written: usize = model.documents.iter().map(|document| document.text.len()).sum();
        let follows_links = check_expansion(model, NodeId::ROOT).is_ok();
        let walk = &mut Walk { model, follows_links, spare_paths: written + MAX_COPIED_PATHS };
        self.observe(walk, NodeId::ROOT, 0);
    }

    fn observe(&mut self, walk: &mut Walk, node: NodeId, depth: usize) {
        let model = walk.model;
        walk.spare_paths = walk.spare_paths.saturating_sub(usize::from(self.count == 0));
        self.count += 1;
        let is_unfollowed = !walk.follows_links && model.tree[node].link().is_some();
        if depth > MAX_DEPTH || walk.spare_paths == 0 || is_unfollowed {
            self.is_open = true;
            return;
        }
        if let Some(slot) = model.value(node) {
            self.with_value += 1;
            // `integer` comes after `number`, and is the narrower of the two.
            match VALUE_TYPES.iter().rfind(|(_, kind)| {
                kind.admits(slot.value())
                    || (*kind == ValueType::String
                        && matches!(slot.value().kind, ValueKind::Env(_)))
            }) {
                Some((name, _)) => self.scalars.extend([*name]),
                None => {
                    let elements = self.elements.get_or_insert_default();
                    slot.elements().for_each(|element| elements.observe(walk, element, depth + 1));
                }
            }
        }
        for child in model.properties(node) {
            self.properties.entry(model.tree[child].key.name().to_owned()).or_default().observe(
                walk,
                child,
                depth + 1,
            );
        }
    }

    pub fn into_schema(self) -> Result<String, Vec<Diagnostic>> {
        let mut writer = Writer::default();
        let root = writer.sections(&self);
        let types: String = writer
            .types
            .iter()
            .map(|(name, definition)| format!("{name} {definition}\n"))
            .collect();
        let types = if types.is_empty() { types } else { format!("TYPES {{\n{types}}}\n\n") };
        Motly.format(&format!("#! schema=motly-schema\n\n{types}{root}"), &FormatOptions::default())
    }
}

enum Definition {
    Name(String),
    Block(String),
}

#[derive(Default)]
struct Writer {
    types: IndexMap<String, String>,
}

impl Writer {
    fn sections(&mut self, sample: &Sample) -> String {
        let mut text = String::new();
        for (section, is_required) in [("REQUIRED", true), ("OPTIONAL", false)] {
            let mut entries = String::new();
            for (key, property) in sample
                .properties
                .iter()
                .filter(|(_, property)| (property.count == sample.count) == is_required)
            {
                let _ = match self.definition(key, property) {
                    Definition::Name(name) => {
                        writeln!(entries, "{} = {}", literal::spell_name(key), spell_type(&name))
                    }
                    Definition::Block(block) => {
                        writeln!(entries, "{} {block}", literal::spell_name(key))
                    }
                };
            }
            if !entries.is_empty() {
                let _ = writeln!(text, "{section} {{\n{entries}}}");
            }
        }
        text
    }

    fn definition(&mut self, key: &str, sample: &Sample) -> Definition {
        let name = |name: &str| Definition::Name(name.to_owned());
        let always_has_value = sample.with_value == sample.count;
        let scalars = sample
            .scalars
            .iter()
            .filter(|&&name| name != "integer" || !sample.scalars.contains("number"));
        let mut types: Vec<String> = scalars.map(|name| (*name).to_owned()).collect();
        if sample.is_open
            || sample.count == 0
            || (sample.properties.is_empty() && !always_has_value && sample.with_value > 0)
        {
            return name("any");
        }
        if let Some(elements) = sample
            .elements
            .as_ref()
            .filter(|_| always_has_value && (types.is_empty() || sample.properties.is_empty()))
        {
            types.push(format!("{}[]", self.type_name(key, elements)));
        }
        match &types[..] {
            [] if sample.properties.is_empty() => name("flag"),
            [only] if sample.properties.is_empty() || only.ends_with("[]") => name(only),
            several if sample.properties.is_empty() => Definition::Block(format!(
                "{{ ONEOF = [{}] }}",
                several.iter().map(|name| spell_type(name)).collect::<Vec<String>>().join(", ")
            )),
            [only] if always_has_value && sample.elements.is_none() => {
                Definition::Block(format!("{{\nVALUE = {only}\n{}}}", self.sections(sample)))
            }
            _ => Definition::Block(format!("{{\n{}}}", self.sections(sample))),
        }
    }

    /// An array's elements need a type with a name.
    fn type_name(&mut self, key: &str, elements: &Sample) -> String {
        let block = match self.definition(key, elements) {
            Definition::Name(name) => return name,
            Definition::Block(block) => block,
        };
        let words = key.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
        let stem: String = words.map(|word| word[..1].to_uppercase() + &word[1..]).collect();
        let mut name = format!("{stem}Item");
        if self.types.get(&name).is_some_and(|known| *known != block) {
            name += &(self.types.len() + 1).to_string();
        }
        self.types.insert(name.clone(), block);
        name
    }
}

fn spell_type(name: &str) -> String {
    if literal::is_bare(name) { name.to_owned() } else { literal::quote(name) }
}
