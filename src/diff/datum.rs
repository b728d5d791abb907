//! A value that outlives the text that it came from.

use std::borrow::Cow;

use serde::ser::{Serialize, Serializer};

use crate::languages::motly::syntax::literal::MAX_EXACT_INTEGER;

/// Two are equal if they mean the same, however they are spelt.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Scalar<'t> {
    Null,
    Boolean(bool),
    Integer(i128),
    /// The bits of a float.
    Float(u64),
    Text(Cow<'t, str>),
    Date(Cow<'t, str>),
    /// The name of an `@env` value.
    Variable(Cow<'t, str>),
}

impl Scalar<'_> {
    pub fn of_float(number: f64) -> Self {
        let is_whole = number.fract() == 0.0 && number.abs() <= MAX_EXACT_INTEGER as f64;
        if is_whole { Self::Integer(number as i128) } else { Self::Float(number.to_bits()) }
    }

    pub fn into_owned(self) -> Scalar<'static> {
        match self {
            Self::Null => Scalar::Null,
            Self::Boolean(truth) => Scalar::Boolean(truth),
            Self::Integer(integer) => Scalar::Integer(integer),
            Self::Float(bits) => Scalar::Float(bits),
            Self::Text(text) => Scalar::Text(text.into_owned().into()),
            Self::Date(text) => Scalar::Date(text.into_owned().into()),
            Self::Variable(name) => Scalar::Variable(name.into_owned().into()),
        }
    }
}

/// It serializes as `motly eval` prints it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    Scalar(Scalar<'static>),
    Array(Vec<Datum>),
    Map(Vec<(String, Datum)>),
}

impl Serialize for Scalar<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Boolean(truth) => serializer.serialize_bool(*truth),
            Self::Integer(integer) => serializer.serialize_i128(*integer),
            Self::Float(bits) => serializer.serialize_f64(f64::from_bits(*bits)),
            Self::Text(text) | Self::Date(text) => serializer.serialize_str(text),
            Self::Variable(name) => serializer.collect_map([("env", name)]),
        }
    }
}

impl Serialize for Datum {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Scalar(scalar) => scalar.serialize(serializer),
            Self::Array(elements) => serializer.collect_seq(elements),
            Self::Map(members) => serializer.collect_map(members.iter().map(|(key, it)| (key, it))),
        }
    }
}
