//! Random schemas and instances over a few keys and values, so that they often meet.

use fastrand::Rng;
use serde_json::{Map, Value, json};

const KEYS: [&str; 5] = ["a", "b", "value", "VALUE", "x-😀"];
const STRINGS: [&str; 9] = ["", "a", "ab", "b1", "true", "😀", "a😀", "é\n", "3em"];
const NUMBERS: [f64; 7] = [-1.5, -1.0, 0.0, 0.5, 1.0, 2.0, 6.0];
const TYPES: [&str; 7] = ["null", "boolean", "number", "integer", "string", "array", "object"];
const PATTERNS: [&str; 14] = [
    "^a",
    ".*",
    "^.$",
    "^.{0,2}$",
    "^[^a]$",
    r"^\S+$",
    r"\d",
    r"^\p{L}+$",
    "^😀*$",
    "^[a😀]$",
    "^(?!..$)",
    "^(?!.+.+)",
    r"^[^\u0000-\uFFFF]+$",
    "^x-.$",
];
const DEFINITIONS: [&str; 3] = ["string", "a/b", "T"];

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

fn some<'t>(rng: &mut Rng, items: &[&'t str], most: usize) -> Vec<&'t str> {
    let mut items = items.to_vec();
    rng.shuffle(&mut items);
    items.truncate(rng.usize(1..=most));
    items
}

pub fn instance(rng: &mut Rng, depth: usize) -> Value {
    match rng.usize(..if depth == 0 { 7 } else { 16 }) {
        0 => pick(rng, &[None, Some(true), Some(false)]).into(),
        1 | 2 => pick(rng, &NUMBERS).into(),
        3..=5 => pick(rng, &STRINGS).into(),
        6 => json!({}),
        7 | 8 => (0..rng.usize(..4)).map(|_| instance(rng, depth - 1)).collect(),
        _ => some(rng, &KEYS, 3).into_iter().map(|key| (key, instance(rng, depth - 1))).collect(),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Draft {
    Four,
    Seven,
    Of2019,
    Of2020,
    Unnamed,
}

struct Generator {
    rng: Rng,
    draft: Draft,
}

pub fn schema(seed: u64) -> Value {
    let mut rng = Rng::with_seed(seed);
    let (draft, address) = pick(
        &mut rng,
        &[
            (Draft::Four, Some("http://json-schema.org/draft-04/schema#")),
            (Draft::Seven, Some("http://json-schema.org/draft-07/schema#")),
            (Draft::Of2019, Some("https://json-schema.org/draft/2019-09/schema")),
            (Draft::Of2020, Some("https://json-schema.org/draft/2020-12/schema")),
            (Draft::Unnamed, None),
        ],
    );
    let mut generator = Generator { rng, draft };
    let mut root = generator.keywords(3, DEFINITIONS.len());
    let definitions = DEFINITIONS.iter().enumerate();
    root["definitions"] =
        definitions.map(|(at, name)| (*name, generator.keywords(2, at))).collect();
    if let Some(address) = address {
        root["$schema"] = address.into();
    }
    root
}

impl Generator {
    /// It refers to only the first `reach` definitions, so that Ajv never loops on one instance.
    fn schema(&mut self, depth: usize, reach: usize) -> Value {
        match self.rng.usize(..12) {
            0 => self.rng.bool().into(),
            1 => json!({ "required": some(&mut self.rng, &KEYS, 2) }),
            2 => json!({ "type": pick(&mut self.rng, &TYPES) }),
            _ => self.keywords(depth, reach),
        }
    }

    /// The schema of a property or an element may refer to anything.
    fn inner(&mut self, depth: usize) -> Value {
        if self.rng.usize(..12) == 0 {
            return json!({ "$ref": "#" });
        }
        self.schema(depth - 1, DEFINITIONS.len())
    }

    fn keywords(&mut self, depth: usize, reach: usize) -> Value {
        let mut schema = Map::new();
        let types = match self.rng.usize(..10) {
            0..4 if depth > 0 => vec!["object"],
            0..8 => some(&mut self.rng, &TYPES, 2),
            _ => Vec::new(),
        };
        if !types.is_empty() {
            schema.insert("type".to_owned(), json!(types));
        }
        for _ in 0..self.rng.usize(1..4) {
            let family = match self.rng.choice(&types) {
                Some(&name) if self.rng.usize(..4) > 0 => name,
                _ if self.rng.bool() => "any",
                _ => pick(&mut self.rng, &TYPES),
            };
            let keywords = match family {
                "number" | "integer" => self.for_numbers(),
                "string" => self.for_strings(),
                "array" if depth > 0 => self.for_arrays(depth),
                "object" if depth > 0 => self.for_objects(depth),
                _ => self.for_any_type(depth, reach),
            };
            schema.extend(keywords.as_object().unwrap().clone());
        }
        schema.into()
    }

    fn has_keywords_of_2019(&self) -> bool {
        matches!(self.draft, Draft::Of2019 | Draft::Of2020)
    }

    fn for_numbers(&mut self) -> Value {
        let number = pick(&mut self.rng, &NUMBERS);
        let (inclusive, exclusive) = pick(
            &mut self.rng,
            &[("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")],
        );
        match self.rng.usize(..5) {
            0 => json!({ "multipleOf": pick(&mut self.rng, &[0.5, 1.0, 2.0]) }),
            _ if self.draft == Draft::Four => {
                json!({ inclusive: number, exclusive: self.rng.bool() })
            }
            1 | 2 => json!({ exclusive: number }),
            _ => json!({ inclusive: number }),
        }
    }

    fn for_strings(&mut self) -> Value {
        match self.rng.bool() {
            true => json!({ "pattern": pick(&mut self.rng, &PATTERNS) }),
            false => {
                json!({ pick(&mut self.rng, &["minLength", "maxLength"]): self.rng.usize(..3) })
            }
        }
    }

    fn for_arrays(&mut self, depth: usize) -> Value {
        let (tuple, rest) = match self.draft {
            Draft::Of2020 => ("prefixItems", "items"),
            _ => ("items", "additionalItems"),
        };
        match self.rng.usize(..6) {
            0 => json!({ pick(&mut self.rng, &["minItems", "maxItems"]): self.rng.usize(..3) }),
            1 => json!({ tuple: [self.inner(depth), self.inner(depth)] }),
            2 => json!({ tuple: [self.inner(depth)], rest: self.inner(depth) }),
            _ => json!({ "items": self.inner(depth) }),
        }
    }

    fn named_schemas(&mut self, names: &[&str], depth: usize) -> Value {
        some(&mut self.rng, names, 3).into_iter().map(|name| (name, self.inner(depth))).collect()
    }

    fn for_objects(&mut self, depth: usize) -> Value {
        let (key, keys) = (pick(&mut self.rng, &KEYS), some(&mut self.rng, &KEYS, 2));
        match self.rng.usize(..12) {
            0 => json!({ "required": [key] }),
            1 => json!({ "additionalProperties": self.inner(depth) }),
            2 => json!({ "patternProperties": self.named_schemas(&PATTERNS, depth) }),
            3 if self.has_keywords_of_2019() => json!({ "dependentRequired": { key: keys } }),
            3 => json!({ "dependencies": { key: keys } }),
            4 | 5 if self.has_keywords_of_2019() => json!({ "unevaluatedProperties": false }),
            4..7 => json!({ "additionalProperties": false }),
            7 => {
                json!({ "oneOf": Value::from_iter(keys.iter().map(|it| json!({ "required": [it] }))) })
            }
            _ => json!({ "properties": self.named_schemas(&KEYS, depth) }),
        }
    }

    fn for_any_type(&mut self, depth: usize, reach: usize) -> Value {
        match self.rng.usize(..if depth == 0 { 5 } else { 12 }) {
            0 => json!({ "enum": Value::from_iter((0..5).map(|_| instance(&mut self.rng, 1))) }),
            1 if self.draft != Draft::Four => json!({ "const": instance(&mut self.rng, 1) }),
            2 | 3 if reach > 0 => {
                let name = pick(&mut self.rng, &DEFINITIONS[..reach]).replace('/', "~1");
                json!({ "$ref": format!("#/definitions/{name}") })
            }
            1..5 => {
                let description = pick(&mut self.rng, &STRINGS);
                json!({ "description": description, "default": instance(&mut self.rng, 2) })
            }
            5 => json!({ "not": self.schema(depth - 1, reach) }),
            6 if self.draft != Draft::Four => {
                json!({ "if": self.schema(depth - 1, reach), "then": self.schema(depth - 1, reach) })
            }
            _ => {
                let branches = [self.schema(depth - 1, reach), self.schema(depth - 1, reach)];
                json!({ pick(&mut self.rng, &["allOf", "anyOf", "oneOf"]): branches })
            }
        }
    }
}
