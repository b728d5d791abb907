//! The operator table.

use super::Scalar::{self, Bool, Datetime, Duration, Float, Int, Size, Version};
use super::{Fault, Type};
use crate::engine::data::scale;

pub fn apply(left: Scalar, operator: &str, right: Scalar) -> Result<Scalar, Fault> {
    let kind = left.kind();
    let (undefined, overflow) = (Fault::Operands(kind, right.kind()), Fault::OutOfRange(kind));
    let sign: i128 = if operator == "-" { -1 } else { 1 };
    match (left, operator, right) {
        (Scalar::String(left), "+", Scalar::String(right)) => Ok(Scalar::String(left + &right)),
        (Bool(left), "+", Bool(right)) => Ok(Bool(left || right)),
        (Bool(left), "*", Bool(right)) => Ok(Bool(left && right)),
        (Int(left), "+", Int(right)) => left.checked_add(right).map(Int).ok_or(overflow),
        (Int(left), "-", Int(right)) => left.checked_sub(right).map(Int).ok_or(overflow),
        (Int(left), "*", Int(right)) => left.checked_mul(right).map(Int).ok_or(overflow),
        (Version(mut parts), "+" | "-", Version(others)) => {
            for (part, other) in parts.iter_mut().zip(others) {
                let result = i128::from(*part) + sign * i128::from(other);
                *part = result.try_into().map_err(|_| overflow)?;
            }
            Ok(Version(parts))
        }
        (Datetime(datetime), "+" | "-", Duration(shift)) => {
            datetime.shifted(sign * i128::from(shift)).map(Datetime).ok_or(overflow)
        }
        (Duration(left), "+" | "-", Duration(right)) | (Size(left), "+" | "-", Size(right)) => {
            Scalar::quantity(kind, Some(i128::from(left) + sign * i128::from(right)))
        }
        (Duration(left), "/", Duration(right)) | (Size(left), "/", Size(right)) => {
            arithmetic(left as f64, operator, right as f64)
        }
        (Duration(amount) | Size(amount), "*" | "/", factor @ (Int(_) | Float(_))) => {
            scaled(kind, amount, operator, &factor)
        }
        (factor @ (Int(_) | Float(_)), "*", Duration(amount)) => {
            scaled(Type::Duration, amount, "*", &factor)
        }
        (factor @ (Int(_) | Float(_)), "*", Size(amount)) => {
            scaled(Type::Size, amount, "*", &factor)
        }
        (left, _, right) => {
            let (left, right) = number(&left).zip(number(&right)).ok_or(undefined)?;
            arithmetic(left, operator, right)
        }
    }
}

fn number(scalar: &Scalar) -> Option<f64> {
    match *scalar {
        Int(integer) => Some(integer as f64),
        Float(float) => Some(float),
        _ => None,
    }
}

fn arithmetic(left: f64, operator: &str, right: f64) -> Result<Scalar, Fault> {
    Scalar::float(match operator {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        _ if right == 0.0 => return Err(Fault::DivisionByZero),
        _ => left / right,
    })
}

/// Works in decimal, because in binary `100s * 0.29` falls a nanosecond short.
fn scaled(kind: Type, amount: u64, operator: &str, factor: &Scalar) -> Result<Scalar, Fault> {
    let amount = i128::from(amount);
    let spelt = match *factor {
        Int(integer) => integer.to_string(),
        _ => number(factor).unwrap_or_default().to_string(),
    };
    let digits = spelt.trim_start_matches('-');
    let magnitude = match operator {
        "*" => scale(digits, amount),
        _ if digits == "0" => return Err(Fault::DivisionByZero),
        _ => {
            let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
            let exact = 10i128
                .checked_pow(places as u32)
                .and_then(|unit| amount.checked_mul(unit)?.checked_div(scale(digits, unit)?));
            exact.or_else(|| Some((amount as f64 / number(factor)?.abs()) as i128))
        }
    };
    Scalar::quantity(kind, magnitude.map(|it| if spelt.starts_with('-') { -it } else { it }))
}
