//! A JSON Schema for what `motly eval` prints of the files that pass a schema.

use indexmap::IndexMap;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Map, Value, json};

use super::{
    Constraint, ConstraintId, Form, NodeRule, Refinement, Scalar, Schema, ValueRule, ValueType,
};

const ESCAPED_IN_POINTERS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_').remove(b'~').remove(b'-');
const DATE_PATTERN: &str =
    r"^\d{4}-\d{2}-\d{2}(T\d{2}:\d{2}(:\d{2}(\.\d+)?)?(Z|[+-]\d{2}:?\d{2})?)?$";

pub fn json_schema(schema: &Schema) -> Value {
    let exporter = Exporter(schema);
    let named = schema
        .constraints
        .iter()
        .enumerate()
        .filter_map(|(id, constraint)| Some((exporter.definition_name(id)?, constraint)));
    let definitions: Map<String, Value> =
        named.map(|(name, constraint)| (name, exporter.body(constraint, false))).collect();
    let mut root = json!({ "$schema": "https://json-schema.org/draft/2020-12/schema" });
    extend(&mut root, exporter.body(&schema.constraints[schema.root], true));
    if !definitions.is_empty() {
        root["$defs"] = definitions.into();
    }
    root
}

fn extend(object: &mut Value, more: Value) {
    if let (Value::Object(object), Value::Object(more)) = (object, more) {
        object.extend(more);
    }
}

/// How `motly eval` prints `@env.NAME`.
fn variable() -> Value {
    json!({ "type": "object", "properties": { "env": { "type": "string" } }, "required": ["env"], "additionalProperties": false })
}

/// A node with this value, whatever its properties.
fn with_any_properties(value: Value) -> Value {
    json!({ "anyOf": [value, { "type": "object", "properties": { "=": value }, "required": ["="] }] })
}

struct Exporter<'s>(&'s Schema);

impl Exporter<'_> {
    /// The constraint's name in `$defs`. Inline, an array's text would double with each `[]`.
    fn definition_name(&self, id: ConstraintId) -> Option<String> {
        let constraint = &self.0.constraints[id];
        let is_shared = constraint.name.is_some() || matches!(constraint.form, Form::Array(_));
        (is_shared && constraint.span.is_some()).then(|| self.0.type_name(id))
    }

    fn used(&self, id: ConstraintId) -> Value {
        let Some(name) = self.definition_name(id) else {
            return self.body(&self.0.constraints[id], false);
        };
        let pointer = name.replace('~', "~0").replace('/', "~1");
        json!({ "$ref": format!("#/$defs/{}", utf8_percent_encode(&pointer, ESCAPED_IN_POINTERS)) })
    }

    fn body(&self, constraint: &Constraint, is_root: bool) -> Value {
        let mut body = json!({});
        let notes = [
            ("description", constraint.description.as_deref().map(Value::from)),
            ("default", constraint.default.clone()),
            ("deprecated", constraint.deprecation.as_ref().map(|_| Value::Bool(true))),
        ];
        for (keyword, note) in
            notes.into_iter().filter_map(|(keyword, note)| Some((keyword, note?)))
        {
            body[keyword] = note;
        }
        let form = match &constraint.form {
            Form::Anything => json!({}),
            Form::Reference(target, None) => self.used(*target),
            Form::Reference(target, Some(refined)) => {
                json!({ "allOf": [self.used(*target), with_any_properties(self.value(refined))] })
            }
            Form::Array(element) => {
                with_any_properties(json!({ "type": "array", "items": self.used(*element) }))
            }
            Form::Union(members) => {
                json!({ "anyOf": members.iter().map(|&member| self.used(member)).collect::<Vec<Value>>() })
            }
            Form::Node(rule) => self.node(rule, is_root),
        };
        extend(&mut body, form);
        body
    }

    fn node(&self, rule: &NodeRule, is_root: bool) -> Value {
        let value = rule.value.as_ref().map(|value| self.value(value));
        if let Some(value) =
            value.as_ref().filter(|_| rule.properties.is_empty() && rule.additional.is_none())
        {
            return value.clone();
        }
        let mut properties: Map<String, Value> = rule
            .properties
            .iter()
            .map(|(key, property)| (key.clone(), self.used(property.constraint)))
            .collect();
        let mut required: Vec<&str> = rule
            .properties
            .iter()
            .filter(|(_, property)| property.is_required)
            .map(|(key, _)| key.as_str())
            .collect();
        let may_lack_properties = required.is_empty() && !is_root;
        if !is_root {
            properties.insert("=".to_owned(), value.clone().unwrap_or(json!({})));
        }
        required.extend(value.is_some().then_some("="));
        let mut object = json!({
            "type": "object",
            "properties": properties,
            "additionalProperties": rule.additional.map_or(Value::Bool(false), |additional| self.used(additional)),
        });
        if !required.is_empty() {
            object["required"] = required.into();
        }
        extend(&mut object, relations(rule));
        match value {
            _ if !may_lack_properties => object,
            Some(value) => json!({ "anyOf": [object, value] }),
            None => json!({ "anyOf": [object, { "not": { "type": "object" } }, variable()] }),
        }
    }

    fn value(&self, rule: &ValueRule) -> Value {
        let mut value = match rule.kind {
            ValueType::String => json!({ "type": "string" }),
            ValueType::Number => json!({ "type": "number" }),
            ValueType::Integer => json!({ "type": "integer" }),
            ValueType::Boolean => json!({ "type": "boolean" }),
            ValueType::Date => json!({ "type": "string", "pattern": DATE_PATTERN }),
            ValueType::Array(element) => json!({ "type": "array", "items": self.used(element) }),
        };
        let mut repeated = Vec::new();
        for (keyword, bound) in rule.refinements.iter().map(|(refinement, _)| keyword(refinement)) {
            if value.get(keyword).is_some() {
                repeated.push(json!({ keyword: bound }));
            } else {
                value[keyword] = bound;
            }
        }
        if !repeated.is_empty() {
            value["allOf"] = repeated.into();
        }
        if rule.kind == ValueType::String { json!({ "anyOf": [value, variable()] }) } else { value }
    }
}

fn keyword(refinement: &Refinement) -> (&'static str, Value) {
    let number = |number: f64| {
        if number.fract() == 0.0 && number.abs() < 1e15 {
            json!(number as i64)
        } else {
            json!(number.clamp(f64::MIN, f64::MAX))
        }
    };
    let scalar = |scalar: &Scalar| match scalar {
        Scalar::String(text) | Scalar::Date(text) => json!(text),
        Scalar::Number(value) => number(*value),
        Scalar::Boolean(truth) => json!(truth),
    };
    match refinement {
        Refinement::Enum(members) => ("enum", members.iter().map(scalar).collect()),
        Refinement::Matches(pattern) => ("pattern", json!(pattern.text)),
        Refinement::MinLength(least) => ("minLength", json!(least)),
        Refinement::MaxLength(most) => ("maxLength", json!(most)),
        Refinement::Min(least) => ("minimum", number(*least)),
        Refinement::Max(most) => ("maximum", number(*most)),
    }
}

/// The keywords for `REQUIRES` and `EXCLUSIVE`.
fn relations(rule: &NodeRule) -> Value {
    let mut keywords = json!({});
    let mut groups: IndexMap<&str, indexmap::IndexSet<&str>> = IndexMap::new();
    for (key, property) in &rule.properties {
        if !property.requires.is_empty() {
            keywords["dependentRequired"][key] =
                property.requires.iter().map(|(sibling, _)| sibling.as_str()).collect();
        }
        for (group, _) in &property.exclusive_groups {
            groups.entry(group).or_default().insert(key);
        }
    }
    let at_most_one = |members: &indexmap::IndexSet<&str>| {
        let each: Vec<Value> = members.iter().map(|key| json!({ "required": [key] })).collect();
        json!({ "anyOf": [{ "oneOf": each }, { "not": { "anyOf": each } }] })
    };
    if !groups.is_empty() {
        keywords["allOf"] = groups.values().map(at_most_one).collect();
    }
    keywords
}
