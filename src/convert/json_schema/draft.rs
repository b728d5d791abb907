//! The drafts of JSON Schema, and which keywords each has.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Draft {
    Four,
    Six,
    Seven,
    Of2019,
    Of2020,
}

use Draft::{Four, Of2019, Of2020, Seven, Six};

/// Each draft, its part of a `$schema` address, and its name.
const DRAFTS: [(Draft, &str, &str); 5] = [
    (Four, "draft-04/", "draft 4"),
    (Six, "draft-06/", "draft 6"),
    (Seven, "draft-07/", "draft 7"),
    (Of2019, "draft/2019-09/", "draft 2019-09"),
    (Of2020, "draft/2020-12/", "draft 2020-12"),
];

/// The keywords that can refuse data, with the first and the last draft that has them.
const CONSTRAINTS: [(&[&str], Draft, Draft); 11] = [
    (&["type", "enum", "format", "$ref", "allOf", "anyOf", "oneOf", "not"], Four, Of2020),
    (&["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"], Four, Of2020),
    (&["minLength", "maxLength", "pattern", "minProperties", "maxProperties"], Four, Of2020),
    (&["items", "minItems", "maxItems", "uniqueItems"], Four, Of2020),
    (&["properties", "patternProperties", "additionalProperties", "required"], Four, Of2020),
    (&["dependencies"], Four, Seven),
    (&["additionalItems"], Four, Of2019),
    (&["const", "contains", "propertyNames"], Six, Of2020),
    (&["if"], Seven, Of2020),
    (&["$recursiveRef"], Of2019, Of2019),
    (&["prefixItems", "$dynamicRef"], Of2020, Of2020),
];

const SINCE_2019: [&str; 6] = [
    "dependentRequired",
    "dependentSchemas",
    "minContains",
    "maxContains",
    "unevaluatedItems",
    "unevaluatedProperties",
];

fn lifetime(keyword: &str) -> Option<std::ops::RangeInclusive<Draft>> {
    if SINCE_2019.contains(&keyword) {
        return Some(Of2019..=Of2020);
    }
    let (_, first, last) = CONSTRAINTS.iter().find(|(names, ..)| names.contains(&keyword))?;
    Some(*first..=*last)
}

pub fn is_constraint(keyword: &str) -> bool {
    lifetime(keyword).is_some()
}

/// Whether `$schema` has the address that stands for no draft in particular.
pub fn is_unversioned(address: &str) -> bool {
    address.trim_end_matches('#').ends_with("json-schema.org/schema")
}

impl Draft {
    pub fn at(address: &str) -> Option<Self> {
        let (_, path) = address.split_once("json-schema.org/")?;
        DRAFTS.iter().find(|(_, start, _)| path.starts_with(start)).map(|&(draft, ..)| draft)
    }

    pub fn name(self) -> &'static str {
        DRAFTS[self as usize].2
    }

    /// Whether the keyword is a constraint only in other drafts.
    pub fn lacks(self, keyword: &str) -> bool {
        lifetime(keyword).is_some_and(|drafts| !drafts.contains(&self))
    }

    pub fn applies_siblings_of_ref(self) -> bool {
        self >= Of2019
    }
}
