//! The values that a schema takes at one path.

use crate::languages::motly::model::Key;
use crate::languages::motly::schema::{Constraint, Form, Refinement, Scalar, Schema, ValueType};
use crate::text::{code, either};

/// The type that a vocabulary gives to the name of a field.
const FIELD: &str = "Field";

#[derive(Default)]
pub struct Expected {
    /// The values that are listed.
    pub words: Vec<String>,
    /// The others, each as a phrase.
    kinds: Vec<String>,
    pub default: Option<String>,
    /// Whether the value is the name of a field.
    pub is_field: bool,
}

impl Expected {
    pub fn of(schema: &Schema, path: &[Key]) -> Self {
        let mut expected = Self::default();
        let named = schema.constraints_at(path).into_iter().flat_map(|id| schema.references(id));
        let named: Vec<&Constraint> = named.collect();
        let description = named.iter().rev().find_map(|it| it.description.clone());
        expected.default =
            named.iter().find_map(|it| it.default.as_ref()?.as_str()).map(str::to_owned);
        expected.is_field = named.iter().any(|it| it.name.as_deref() == Some(FIELD));
        for form in schema.forms_at(path) {
            let rule = match form {
                Form::Node(rule) => rule.value.as_ref(),
                Form::Array(_) => {
                    expected.kinds.push("a list in `[ ]`".to_owned());
                    None
                }
                _ => None,
            };
            let Some(rule) = rule else { continue };
            expected.is_field |=
                rule.span.is_some_and(|span| span.of(&schema.source.text) == FIELD);
            match rule.refinements.first().map(|(refinement, _)| refinement) {
                Some(Refinement::Enum(members)) => {
                    expected.words.extend(members.iter().filter_map(|member| match member {
                        Scalar::String(word) => Some(word.clone()),
                        _ => None,
                    }));
                }
                Some(Refinement::Matches(_)) => expected.kinds.extend(description.clone()),
                Some(Refinement::Min(least)) => {
                    expected.kinds.push(format!("{} from {least} up", rule.kind.noun()));
                }
                _ if expected.is_field && rule.kind == ValueType::String => {
                    expected.kinds.push("the name of a field".to_owned());
                }
                _ if rule.kind == ValueType::String => expected.kinds.push("text".to_owned()),
                _ => expected.kinds.push(rule.kind.noun().to_owned()),
            }
        }
        expected
    }

    /// Whether its presence counts, whatever its value.
    pub fn is_flag(&self) -> bool {
        self.words.iter().any(|it| it == "true") && !self.words.iter().any(|it| it == "false")
    }

    pub fn phrase(&self) -> String {
        either(self.words.iter().map(|word| code(word)).chain(self.kinds.iter().cloned()))
    }
}
