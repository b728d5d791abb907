//! Reads `type`, and the keywords for numbers, strings and arrays.

use super::case::{
    ANYTHING, Bound, Case, Choices, DemandId, Float, KINDS, Kind, NOTHING, Numbers, Strings,
};
use super::document::Keyword;
use super::pattern::matches_everything;
use super::reader::Reader;
use crate::engine::data::{NodeId, Value};
use crate::text::Span;

const TYPES: [(&str, Kind); 7] = [
    ("null", Kind::Null),
    ("boolean", Kind::Boolean),
    ("number", Kind::Number),
    ("integer", Kind::Number),
    ("string", Kind::String),
    ("array", Kind::Array),
    ("object", Kind::Object),
];

/// What a `type` keyword lists.
pub struct Types {
    pub kinds: Vec<Kind>,
    /// Whether its numbers are only integers.
    pub is_integer: bool,
}

impl<'d> Reader<'d> {
    pub fn types(&mut self, keyword: Keyword<'d>) -> Option<Types> {
        let names = match keyword.value {
            Value::Text(name) => Some(vec![name.as_str()]),
            list => self.document.strings_in(list),
        };
        let types = names.and_then(|names| {
            let mut kinds = Vec::new();
            for name in &names {
                let &(_, kind) = TYPES.iter().find(|(known, _)| known == name)?;
                if !kinds.contains(&kind) {
                    kinds.push(kind);
                }
            }
            Some(Types {
                kinds,
                is_integer: names.contains(&"integer") && !names.contains(&"number"),
            })
        });
        let takes = "`null`, `boolean`, `number`, `integer`, `string`, `array` or `object`";
        self.document.expect(keyword, types, takes)
    }

    pub fn types_of(&mut self, schema: NodeId) -> Types {
        let types = self.document.keyword(schema, "type").and_then(|keyword| self.types(keyword));
        types.unwrap_or(Types { kinds: KINDS.to_vec(), is_integer: false })
    }

    /// A case for each kind that `type` allows, with the keywords for that kind.
    pub fn typed_cases(&mut self, schema: NodeId) -> Choices {
        let Types { kinds, is_integer } = self.types_of(schema);
        if let Some(format) = self.document.keyword(schema, "format") {
            self.document.cannot_express(format);
        }
        let mut choices = Vec::new();
        for kind in kinds {
            let case = match kind {
                Kind::Null | Kind::Boolean => Some(Case::whole(kind)),
                Kind::Number => self.numbers(schema, is_integer).map(Case::Number),
                Kind::String => self.strings(schema).map(Case::String),
                Kind::Array => Some(Case::Array(self.elements(schema))),
                Kind::Object => Some(Case::Object(self.object(schema))),
            };
            choices.extend(case.map(|case| self.algebra.add_case(case)));
        }
        choices.into()
    }

    /// `None` if the keywords leave no number.
    fn numbers(&mut self, schema: NodeId, mut is_integer: bool) -> Option<Numbers> {
        if let Some(keyword) = self.document.keyword(schema, "multipleOf")
            && let Some(step) = self.document.number(keyword)
        {
            is_integer |= step > 0.0 && step.fract() == 0.0;
            if step != 1.0 {
                self.document.cannot_express(keyword);
            }
        }
        let (min, other_min) = self.bounds(schema, "minimum", "exclusiveMinimum");
        let (max, other_max) = self.bounds(schema, "maximum", "exclusiveMaximum");
        let mut bounds = [min, max, other_min, other_max].into_iter().flatten();
        let expects_huge = bounds.any(|bound| bound.value.is_huge())
            || matches!(self.document.text_at(schema, "format"), Some("int64" | "uint64"));
        let numbers = Numbers { is_integer, min, max, expects_huge };
        numbers.and(Numbers { min: other_min, max: other_max, ..numbers })
    }

    /// The bounds that the two keywords for one side give.
    fn bounds(
        &mut self,
        schema: NodeId,
        inclusive: &str,
        exclusive: &str,
    ) -> (Option<Bound>, Option<Bound>) {
        let inclusive = self.document.keyword(schema, inclusive);
        let exclusive = self.document.keyword(schema, exclusive);
        match exclusive {
            // In draft 4 it only says how to read the other keyword.
            Some(Keyword { value: &Value::Boolean(excludes), span, .. }) => {
                (self.bound(inclusive, excludes.then_some(span)), None)
            }
            _ => (self.bound(inclusive, None), self.bound(exclusive, exclusive.map(|it| it.span))),
        }
    }

    fn bound(&mut self, keyword: Option<Keyword>, excluded_by: Option<Span>) -> Option<Bound> {
        let keyword = keyword?;
        let value = Float(self.document.number(keyword)?);
        self.warn_if_huge(value, keyword.span);
        // A huge bound may have been rounded onto a number that it allows.
        Some(Bound { value, excluded_by: excluded_by.filter(|_| !value.is_huge()) })
    }

    pub fn warn_if_huge(&mut self, number: Float, place: Span) {
        if number.is_huge() {
            let message =
                "MOTLY holds an integer past 2^53 as a string, so any such integer is allowed here";
            self.document.lose(place, message);
        }
    }

    /// `None` if the keywords leave no string.
    fn strings(&mut self, schema: NodeId) -> Option<Strings> {
        let pattern = self.document.keyword(schema, "pattern");
        let strings = Strings {
            min_length: self.document.count(schema, "minLength").map_or(0, |(_, count)| count),
            max_length: self.document.count(schema, "maxLength").map(|(_, count)| count),
            patterns: Vec::from_iter(pattern.and_then(|keyword| self.pattern(keyword))),
            are_dates: matches!(
                self.document.text_at(schema, "format"),
                Some("date" | "date-time")
            ),
        };
        strings.and(&Strings::default())
    }

    fn pattern(&mut self, keyword: Keyword<'d>) -> Option<(usize, Span)> {
        let Value::Text(text) = keyword.value else {
            return self.document.expect(keyword, None, "a string");
        };
        if matches_everything(text) {
            return None;
        }
        match self.algebra.add_pattern(text) {
            Ok(number) => {
                if self.algebra.pattern(number)?.is_widened {
                    let so =
                        "a string with a character past U+FFFF, such as an emoji, always passes";
                    self.document.cannot_express_all(keyword, so);
                }
                Some((number, keyword.span))
            }
            Err(cause) => {
                let message =
                    format!("MOTLY cannot run this `pattern`, so it is left out: {cause}");
                self.document.lose(keyword.span, message);
                None
            }
        }
    }

    /// What every element of an array must be.
    fn elements(&mut self, schema: NodeId) -> DemandId {
        self.warn_of_array_keywords(schema);
        let most = self.document.count(schema, "maxItems").map(|(_, count)| count as usize);
        if most == Some(0) {
            return NOTHING;
        }
        let items = self.document.keyword(schema, "items");
        let (tuple, rest) = match items {
            Some(Keyword { value: Value::List(_), .. }) => (items, "additionalItems"),
            _ => (self.document.keyword(schema, "prefixItems"), "items"),
        };
        let rest = self.demand_at(schema, rest);
        let Some(tuple) = tuple else { return rest };
        let Some(leading) = self.document.list(tuple) else { return ANYTHING };
        if !leading.is_empty() {
            let so = "an element may have the type of any position";
            self.document.cannot_express_all(tuple, so);
        }
        let mut demands: Vec<DemandId> = leading.iter().map(|&it| self.demand_of(it)).collect();
        if most.is_none_or(|most| most > leading.len()) {
            demands.push(rest);
        }
        self.algebra.any(demands)
    }

    fn warn_of_array_keywords(&mut self, schema: NodeId) {
        for name in ["minItems", "maxItems"] {
            if let Some((keyword, 1..)) = self.document.count(schema, name) {
                self.document.cannot_express(keyword);
            }
        }
        for name in ["uniqueItems", "contains", "minContains", "maxContains", "unevaluatedItems"] {
            let Some(keyword) = self.document.keyword(schema, name) else { continue };
            let is_idle = match name {
                "uniqueItems" => matches!(keyword.value, Value::Boolean(false)),
                "unevaluatedItems" => self.document.is_empty_schema(keyword.node),
                _ => false,
            };
            if !is_idle {
                self.document.cannot_express(keyword);
            }
        }
    }
}
