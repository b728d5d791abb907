//! Finds where an expression ends, since no comma need follow it, and its type where that is plain.

use super::objects::{Base, Type};
use super::{Parser, ScopeId};
use crate::languages::malloy::token::{Kind, is_one_of};

const TIME_UNITS: [&str; 8] =
    ["year", "quarter", "month", "week", "day", "hour", "minute", "second"];
const NUMBER_FUNCTIONS: [&str; 20] = [
    "count",
    "sum",
    "avg",
    "stddev",
    "round",
    "floor",
    "ceil",
    "trunc",
    "abs",
    "sqrt",
    "pow",
    "ln",
    "log",
    "exp",
    "length",
    "strpos",
    "rank",
    "row_number",
    "day_of_week",
    "day_of_year",
];
const TEXT_FUNCTIONS: [&str; 10] = [
    "concat",
    "upper",
    "lower",
    "substr",
    "trim",
    "ltrim",
    "rtrim",
    "replace",
    "regexp_extract",
    "string_agg",
];
/// The words between the parts of a `pick` or a `case`.
const CHOICE_WORDS: [&str; 5] = ["pick", "when", "then", "else", "case"];
const TEST_WORDS: [&str; 6] = ["and", "or", "not", "is", "like", "in"];

/// What the operators at an expression's top level do.
#[derive(Default)]
struct Operators {
    chooses: bool,
    tests: bool,
    multiplies: bool,
    /// `??`, which gives either side.
    defaults: bool,
    count: usize,
}

fn is_time_unit(word: &str) -> bool {
    is_one_of(word.strip_suffix(['s', 'S']).unwrap_or(word), &TIME_UNITS)
}

fn type_named(name: &str) -> Type {
    match &*name.to_ascii_lowercase() {
        "number" => Type::Number,
        "string" => Type::Text,
        "boolean" => Type::Boolean,
        "date" | "timestamp" | "timestamptz" => Type::Time,
        _ => Type::Unknown,
    }
}

fn result_of(function: &str) -> Type {
    match function {
        _ if is_one_of(function, &NUMBER_FUNCTIONS) || is_time_unit(function) => Type::Number,
        _ if is_one_of(function, &TEXT_FUNCTIONS) => Type::Text,
        _ if is_one_of(function, &["min", "max"]) => Type::Scalar,
        _ => Type::Unknown,
    }
}

/// The type of `path`, if it cuts a time, as `day.month` does.
pub fn truncation(path: &[&str]) -> Option<Type> {
    let unit = path.last().filter(|unit| path.len() > 1 && is_one_of(unit, &TIME_UNITS))?;
    Some(if is_one_of(unit, &["year"]) { Type::Year } else { Type::Time })
}

impl Parser<'_, '_> {
    /// `None` if an operand is missing, which means that we have lost track.
    pub fn expression(&mut self, scope: ScopeId) -> Option<Type> {
        let start = self.cursor.at;
        let value = self.operands_and_operators(scope);
        self.note_givens_since(start);
        value
    }

    fn operands_and_operators(&mut self, scope: ScopeId) -> Option<Type> {
        let mut operators = Operators::default();
        let (mut first, mut chosen) = (None, None);
        loop {
            self.operators(&mut operators);
            let is_result =
                is_one_of(self.cursor.last_span().of(self.cursor.text), &["pick", "then"]);
            let value = self.operand(scope)?;
            first.get_or_insert(value);
            if is_result && self.cursor.has_word(0, &["when", "else"]) {
                chosen.get_or_insert(value);
            }
            while self.cursor.eat_word(&["end"]) {}
            if !self.operators(&mut operators) {
                break;
            }
        }
        match operators {
            Operators { count: 0, .. } => first,
            Operators { defaults: true, .. } => Some(Type::Scalar),
            Operators { chooses: true, .. } => chosen.or(Some(Type::Scalar)),
            Operators { tests: true, .. } => Some(Type::Boolean),
            Operators { multiplies: true, .. } => Some(Type::Number),
            _ => first.filter(|&first| first == Type::Number).or(Some(Type::Scalar)),
        }
    }

    /// Takes any that come next, and says whether there was one.
    fn operators(&mut self, seen: &mut Operators) -> bool {
        let (cursor, before) = (&mut self.cursor, seen.count);
        loop {
            match cursor.kind() {
                Kind::Mark('?') if cursor.ahead(1).kind == Kind::Mark('?') => seen.defaults = true,
                Kind::Mark('=' | '<' | '>' | '!' | '~' | '?') => seen.tests = true,
                Kind::Mark('*' | '/' | '%') => seen.multiplies = true,
                Kind::Mark('+' | '-' | '|' | '&' | '$') => {}
                _ if cursor.has_word(0, &CHOICE_WORDS) => seen.chooses = true,
                _ if cursor.has_word(0, &TEST_WORDS) => seen.tests = true,
                _ if cursor.has_word(0, &["to", "for"]) => {}
                _ => return seen.count > before,
            }
            seen.count += 1;
            cursor.advance();
        }
    }

    pub fn operand(&mut self, scope: ScopeId) -> Option<Type> {
        if self.cursor.is_at_definition() {
            return None;
        }
        let value = match self.cursor.kind() {
            _ if self.cursor.eat_word(&["true", "false"]) => Type::Boolean,
            _ if self.cursor.name_ahead(0).is_some() => {
                let path = self.cursor.path();
                self.reference(scope, &path)
            }
            Kind::Word | Kind::Mark('.') => self.literal(&['.'], Type::Number),
            Kind::Mark('@') => self.literal(&['-', ':', '.'], Type::Time),
            Kind::Text => self.literal(&[], Type::Text),
            Kind::Mark('(' | '[' | '{') => {
                self.cursor.skip();
                Type::Unknown
            }
            _ => return None,
        };
        Some(self.suffixes(value))
    }

    /// The type of a field, or of the call that it names.
    fn reference(&mut self, scope: ScopeId, path: &[&str]) -> Type {
        let cursor = &mut self.cursor;
        let is_open = |count: usize| cursor.ahead(count).kind == Kind::Mark('(');
        let (value, before_arguments) = match cursor.kind() {
            Kind::Mark('(') => (result_of(path.last().unwrap_or(&"")), 0),
            Kind::Mark('!') if is_open(1) => (Type::Unknown, 1),
            Kind::Mark('!') if is_open(2) => {
                (cursor.name_ahead(1).map_or(Type::Unknown, type_named), 2)
            }
            // The rest of a regular expression, such as `r'^a'`.
            Kind::Text => (Type::Scalar, 0),
            _ => {
                let (base, value) = self.resolve(scope, path);
                if let Base::Object(id) = base {
                    self.note_givens_of(id);
                }
                let defined = matches!(base, Base::Object(_)).then_some(value);
                return truncation(path).or(defined).unwrap_or_default();
            }
        };
        cursor.at += before_arguments;
        cursor.skip();
        value
    }

    /// Takes a token with the words and `marks` that touch it, and a date's time of day.
    fn literal(&mut self, marks: &[char], value: Type) -> Type {
        let cursor = &mut self.cursor;
        loop {
            cursor.advance();
            let touches = cursor.last_span().end() == cursor.span().start();
            let goes_on = match cursor.kind() {
                Kind::Word if touches => !marks.is_empty(),
                Kind::Word => value == Type::Time && cursor.name_ahead(0).is_none(),
                Kind::Mark(mark) => {
                    touches && marks.contains(&mark) && cursor.ahead(1).kind == Kind::Word
                }
                _ => false,
            };
            if !goes_on {
                return value;
            }
        }
    }

    /// Takes the casts, filters, indexes and units after an operand.
    fn suffixes(&mut self, mut value: Type) -> Type {
        let cursor = &mut self.cursor;
        loop {
            value = match cursor.kind() {
                Kind::Mark('{') => value,
                Kind::Mark('(' | '[') => Type::Unknown,
                Kind::Mark(':') => {
                    while cursor.eat(Kind::Mark(':')) {}
                    cursor.name_ahead(0).map_or(Type::Unknown, type_named)
                }
                Kind::Mark('.') => {
                    cursor.advance();
                    truncation(&["", cursor.name_ahead(0).unwrap_or("")]).unwrap_or_default()
                }
                Kind::Word if is_time_unit(cursor.span().of(cursor.text)) => Type::Scalar,
                _ => return value,
            };
            if cursor.is_at_statement_end() {
                return value;
            }
            cursor.skip();
        }
    }
}
