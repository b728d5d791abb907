//! The tags that Malloy's tools read. Each vocabulary is a schema, with a key for each [`Place`].

mod expected;
mod spelling;

use std::sync::LazyLock;

pub use expected::Expected;
use rustc_hash::{FxHashMap, FxHashSet};
pub use spelling::near_miss;

use super::structure::{Object, Role};
use crate::engine::SchemaFile;
use crate::languages::motly::model::Key;
use crate::languages::motly::schema::{ConstraintId, Form, Property, Schema};
use crate::languages::motly::schema_file;
use crate::text::Source;

pub const RENDERER: &str = "the renderer";
pub const PUBLISHER: &str = "Publisher";

/// Each vocabulary's route, reader and text.
const SOURCES: [(&str, &str, &str); 4] = [
    ("", RENDERER, include_str!("renderer.motly")),
    ("", PUBLISHER, include_str!("publisher.motly")),
    ("!", "the compiler", include_str!("compiler.motly")),
    ("@", PUBLISHER, include_str!("persistence.motly")),
];
pub const ROUTES: [&str; 3] = ["", "!", "@"];

/// What a tag can be on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    Table,
    Scalar,
    Source,
    Given,
    Model,
}

/// What one reader makes of one tag in one place.
pub struct Definition {
    pub route: &'static str,
    pub reader: &'static str,
    pub place: Place,
    pub name: &'static str,
    pub schema: &'static Schema,
    pub property: &'static Property,
}

impl Place {
    pub const ALL: [Place; 5] =
        [Place::Table, Place::Scalar, Place::Source, Place::Given, Place::Model];

    /// Several, where the text does not tell.
    pub fn of(object: &Object) -> &'static [Place] {
        match object.role {
            Role::Model => &[Place::Model],
            Role::Source | Role::Join => &[Place::Source],
            Role::Given => &[Place::Given],
            Role::Unknown => &Self::ALL[..4],
            _ if object.is_table() => &[Place::Table],
            _ if object.is_scalar() => &[Place::Scalar],
            _ => &[Place::Scalar, Place::Table],
        }
    }

    fn key(self) -> &'static str {
        match self {
            Place::Table => "table",
            Place::Scalar => "scalar",
            Place::Source => "source",
            Place::Given => "given",
            Place::Model => "model",
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Place::Table => "a query, view or nest",
            Place::Scalar => "a dimension or measure",
            Place::Source => "a source",
            Place::Given => "a given",
            Place::Model => "the model",
        }
    }
}

/// The properties that a schema lists at a path.
pub fn properties_at<'s>(schema: &'s Schema, path: &[Key]) -> Vec<(&'s str, &'s Property)> {
    let listed = schema.forms_at(path).into_iter().flat_map(|form| match form {
        Form::Node(rule) => Some(&rule.properties),
        _ => None,
    });
    let mut seen = FxHashSet::default();
    listed
        .flatten()
        .map(|(name, it)| (&**name, it))
        .filter(|(name, _)| seen.insert(*name))
        .collect()
}

static FILES: LazyLock<[SchemaFile; 4]> = LazyLock::new(|| {
    SOURCES.map(|(_, reader, text)| SchemaFile::new(Source::new(format!("<{reader}>"), text), true))
});

static DEFINITIONS: LazyLock<Vec<Definition>> = LazyLock::new(|| {
    let mut definitions = Vec::new();
    for (file, (route, reader, _)) in FILES.iter().zip(SOURCES) {
        let Some(schema) = schema_file::compiled(file).and_then(|it| it.schema.as_ref()) else {
            continue;
        };
        for place in Place::ALL {
            definitions.extend(properties_at(schema, &[Key::Name(place.key())]).into_iter().map(
                |(name, property)| Definition { route, reader, place, name, schema, property },
            ));
        }
    }
    definitions
});

pub fn definitions() -> impl Iterator<Item = &'static Definition> + Clone {
    DEFINITIONS.iter()
}

/// Who is taken to have passed over a tag that nothing reads.
pub fn chief_reader(route: &str) -> &'static str {
    SOURCES.iter().find(|source| source.0 == route).map_or(RENDERER, |source| source.1)
}

/// The definitions of one tag, on any route and in any place.
pub fn named(name: &str) -> impl Iterator<Item = &'static Definition> + Clone + use<> {
    static BY_NAME: LazyLock<FxHashMap<&str, Vec<&Definition>>> = LazyLock::new(|| {
        let mut by_name: FxHashMap<&str, Vec<&Definition>> = FxHashMap::default();
        for definition in definitions() {
            by_name.entry(definition.name).or_default().push(definition);
        }
        by_name
    });
    BY_NAME.get(name).into_iter().flatten().copied()
}

/// The tags that are read in any of the places.
pub fn at(route: &str, places: &[Place]) -> impl Iterator<Item = &'static Definition> + Clone {
    definitions().filter(move |it| it.is_at(route, places))
}

/// Whether the word is a tag without a route that is not also an everyday word of the legacy ones.
pub fn is_tag(word: &str) -> bool {
    named(word).any(|it| it.route.is_empty() && it.is_distinct())
}

/// Whether the word is such a tag, or a key of one of the renderer's.
pub fn is_known(word: &str) -> bool {
    static KEYS: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        let own = definitions().filter(|it| it.reader == RENDERER);
        own.flat_map(|tag| tag.keys_at(&[])).map(|(name, _)| name).collect()
    });
    is_tag(word) || KEYS.contains(word)
}

impl Definition {
    pub fn is_at(&self, route: &str, places: &[Place]) -> bool {
        places.contains(&self.place) && self.route == route
    }

    fn path<'k>(&self, keys: &[Key<'k>]) -> Vec<Key<'k>> {
        [&[Key::Name(self.place.key()), Key::Name(self.name)], keys].concat()
    }

    pub fn keys_at(&self, keys: &[Key]) -> Vec<(&'static str, &'static Property)> {
        properties_at(self.schema, &self.path(keys))
    }

    pub fn has_key(&self, name: &str) -> bool {
        self.keys_at(&[]).iter().any(|(key, _)| *key == name)
    }

    pub fn constraint_at(&self, keys: &[Key]) -> Option<ConstraintId> {
        self.schema.constraints_at(&self.path(keys)).first().copied()
    }

    pub fn expected_at(&self, keys: &[Key]) -> Expected {
        Expected::of(self.schema, &self.path(keys))
    }

    pub fn is_retired(&self) -> bool {
        self.schema.constraints[self.property.constraint].deprecation.is_some()
    }

    /// Whether it means something with no other tag beside it.
    pub fn stands_alone(&self) -> bool {
        self.property.requires.is_empty() && !self.is_retired()
    }

    fn is_distinct(&self) -> bool {
        self.stands_alone() || self.name.contains('_')
    }

    /// The chart whose keys `viz=value` takes, or else this tag itself.
    pub fn narrowed(&'static self, value: Option<&str>) -> &'static Self {
        let chart = value.filter(|_| self.name == "viz" && self.place == Place::Table);
        let is_chart = |it: &&Definition| it.name.strip_suffix("_chart") == chart;
        chart
            .filter(|it| ["bar", "line"].contains(it))
            .and_then(|_| definitions().find(is_chart))
            .unwrap_or(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_vocabulary_is_a_sound_schema_that_describes_its_tags() {
        for file in FILES.iter() {
            let loaded = schema_file::compiled(file).unwrap();
            let faults = loaded.findings.iter().filter(|it| !it.rule.contains("loader"));
            assert_eq!(Vec::from_iter(faults.map(|it| &it.message)), [""; 0]);
            assert!(
                definitions().any(|it| std::ptr::eq(it.schema, loaded.schema.as_ref().unwrap()))
            );
        }
        for tag in definitions().filter(|it| !it.is_retired() && it.name != "experimental") {
            let mut references = tag.schema.references(tag.property.constraint);
            assert!(references.any(|it| it.description.is_some()), "{}", tag.name);
        }
    }
}
