//! The MOTLY type for a case of numbers, strings or listed values.

use super::case::{Case, Kind, Literal, Numbers, Strings};
use super::reader::Reader;
use super::types::{Body, Refinement};

/// A second type for a case, because MOTLY has another form for some of its values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Companion {
    Date,
    /// The string that stands for an integer past 2^53.
    HugeInteger,
}

impl Companion {
    pub fn of(case: &Case) -> Option<Self> {
        let is_huge =
            |value: &Literal| matches!(value, Literal::Number(number) if number.is_huge());
        match case {
            Case::String(strings) if strings.are_dates => Some(Self::Date),
            Case::Number(numbers) if numbers.allows_huge() => Some(Self::HugeInteger),
            Case::Listed(Kind::Number, values) if values.iter().any(is_huge) => {
                Some(Self::HugeInteger)
            }
            _ => None,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Date => "Date",
            Self::HugeInteger => "HugeInteger",
        }
    }

    pub fn body(self) -> Body<'static> {
        match self {
            Self::Date => Body::Value("date", Vec::new()),
            Self::HugeInteger => matching("^-?[0-9]{16,}$"),
        }
    }
}

fn matching(pattern: &str) -> Body<'static> {
    Body::Value("string", vec![Refinement::Matches(pattern.to_owned())])
}

/// A type that nothing has.
pub fn forbidden() -> Body<'static> {
    matching("(?!)")
}

pub fn numbers(numbers: &Numbers, reader: &mut Reader) -> Body<'static> {
    let mut refinements = Vec::new();
    let sides =
        [("MIN", "exclusiveMinimum", numbers.min), ("MAX", "exclusiveMaximum", numbers.max)];
    for (directive, keyword, bound) in sides {
        let Some(bound) = bound else { continue };
        refinements.push(Refinement::Limit(directive, bound.value.0));
        if let Some(span) = bound.excluded_by {
            let message =
                format!("MOTLY cannot express all of `{keyword}`, so the bound itself passes");
            reader.document.lose(span, message);
        }
    }
    Body::Value(if numbers.is_integer { "integer" } else { "number" }, refinements)
}

pub fn strings(strings: &Strings, reader: &mut Reader) -> Body<'static> {
    let mut refinements = Vec::new();
    if let Some(first) = strings.patterns.first().and_then(|&(it, _)| reader.algebra.pattern(it)) {
        refinements.push(Refinement::Matches(first.pattern.text.clone()));
    }
    for &(_, span) in strings.patterns.iter().skip(1) {
        let message = "a MOTLY string has only one pattern, so this `pattern` is left out where another applies";
        reader.document.lose(span, message);
    }
    if strings.min_length > 0 {
        refinements.push(Refinement::Limit("MIN_LENGTH", strings.min_length.into()));
    }
    if let Some(most) = strings.max_length {
        refinements.push(Refinement::Limit("MAX_LENGTH", most.into()));
    }
    Body::Value("string", refinements)
}

pub fn listed<'d>(kind: Kind, values: &[Literal<'d>]) -> Body<'d> {
    let is_integer = |value: &Literal| matches!(value, Literal::Number(it) if it.0.fract() == 0.0);
    let name = match kind {
        Kind::Boolean => "boolean",
        Kind::Number if values.iter().all(is_integer) => "integer",
        Kind::Number => "number",
        _ => "string",
    };
    Body::Value(name, vec![Refinement::Enum(values.to_vec())])
}
