//! LACL's eight types and their values.

mod datetime;
mod literal;
mod operators;

use datetime::Datetime;
pub use literal::{parse, parse_number, parse_quoted};
pub use operators::apply;

use crate::engine::data::{Value, weight};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    String,
    Int,
    Float,
    Bool,
    Version,
    Datetime,
    Duration,
    Size,
}

impl Type {
    pub const ALL: [Type; 8] = {
        use Type::*;
        [String, Int, Float, Bool, Version, Datetime, Duration, Size]
    };

    pub fn named(name: &str) -> Option<Type> {
        Type::ALL.into_iter().find(|kind| kind.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Type::String => "string",
            Type::Int => "int",
            Type::Float => "float",
            Type::Bool => "bool",
            Type::Version => "version",
            Type::Datetime => "datetime",
            Type::Duration => "duration",
            Type::Size => "size",
        }
    }

    pub fn with_article(self) -> String {
        format!("{} `{}`", if self == Type::Int { "an" } else { "a" }, self.name())
    }
}

#[derive(Clone)]
pub enum Scalar {
    String(String),
    Int(i64),
    Float(f64),
    Bool(bool),
    Version([u64; 3]),
    Datetime(Datetime),
    /// In nanoseconds.
    Duration(u64),
    /// In bits.
    Size(u64),
}

#[derive(Clone, Copy)]
pub enum Fault {
    Malformed,
    OutOfRange(Type),
    DivisionByZero,
    /// The operator is not defined for these.
    Operands(Type, Type),
}

impl Scalar {
    pub fn kind(&self) -> Type {
        match self {
            Scalar::String(_) => Type::String,
            Scalar::Int(_) => Type::Int,
            Scalar::Float(_) => Type::Float,
            Scalar::Bool(_) => Type::Bool,
            Scalar::Version(_) => Type::Version,
            Scalar::Datetime(_) => Type::Datetime,
            Scalar::Duration(_) => Type::Duration,
            Scalar::Size(_) => Type::Size,
        }
    }

    /// What a copy costs, in nodes.
    pub fn weight(&self) -> usize {
        if let Scalar::String(text) = self { weight(text) } else { 0 }
    }

    /// The plain value, and what it no longer says.
    pub fn to_data(&self) -> (Value, Option<&'static str>) {
        match self {
            Scalar::String(text) => (Value::Text(text.clone()), None),
            Scalar::Int(integer) => (Value::Integer((*integer).into()), None),
            Scalar::Float(float) => (Value::Float(*float), None),
            Scalar::Bool(truth) => (Value::Boolean(*truth), None),
            Scalar::Datetime(datetime) => (Value::Date(datetime.to_string()), None),
            Scalar::Version([major, minor, patch]) => (
                Value::Text(format!("{major}.{minor}.{patch}")),
                Some("MOTLY has no versions, so this is written as a string"),
            ),
            Scalar::Duration(nanoseconds) => (
                Value::Integer((*nanoseconds).into()),
                Some("MOTLY has no durations, so this is written in nanoseconds"),
            ),
            Scalar::Size(bits) => (
                Value::Integer((*bits).into()),
                Some("MOTLY has no sizes, so this is written in bits"),
            ),
        }
    }

    /// A duration or a size. `None` is an amount that did not even fit in 128 bits.
    fn quantity(kind: Type, amount: Option<i128>) -> Result<Scalar, Fault> {
        let amount = amount.and_then(|it| u64::try_from(it).ok()).ok_or(Fault::OutOfRange(kind))?;
        Ok(if kind == Type::Size { Scalar::Size(amount) } else { Scalar::Duration(amount) })
    }

    fn float(float: f64) -> Result<Scalar, Fault> {
        if float.is_finite() {
            Ok(Scalar::Float(float))
        } else {
            Err(Fault::OutOfRange(Type::Float))
        }
    }
}
