//! A date, a time of day, or both.

use std::fmt;

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};

const SECONDS_IN_A_DAY: i128 = 86_400;

#[derive(Clone, Copy)]
pub struct Datetime {
    date: Option<Date>,
    time: Option<Time>,
    /// In minutes east of UTC.
    offset: Option<i16>,
}

/// Reads groups of digits of the given widths, with `separator` between all of them or none.
fn groups<const N: usize>(
    text: &str,
    widths: [usize; N],
    separator: char,
) -> Option<([i16; N], &str)> {
    let is_separated = text.get(widths[0]..)?.starts_with(separator);
    let (mut values, mut rest) = ([0; N], text);
    for (index, width) in widths.into_iter().enumerate() {
        if index > 0 && is_separated {
            rest = rest.strip_prefix(separator)?;
        }
        let (digits, after) = rest.split_at_checked(width)?;
        values[index] =
            digits.parse().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
        rest = after;
    }
    Some((values, rest))
}

impl Datetime {
    pub fn parse(text: &str) -> Option<Self> {
        let Some(([year, month, day], rest)) = groups(text, [4, 2, 2], '-') else {
            return Self::parse_time(None, text);
        };
        let date = Some(Date::new(year, month as i8, day as i8).ok()?);
        match rest {
            "" => Some(Self { date, time: None, offset: None }),
            _ => Self::parse_time(date, rest.strip_prefix([' ', 'T'])?),
        }
    }

    fn parse_time(date: Option<Date>, text: &str) -> Option<Self> {
        let ([hour, minute, second], rest) = groups(text, [2, 2, 2], ':').or_else(|| {
            groups(text, [2, 2], ':').map(|([hour, minute], rest)| ([hour, minute, 0], rest))
        })?;
        let time = Some(Time::new(hour as i8, minute as i8, second as i8, 0).ok()?);
        let offset = match rest {
            "" => None,
            "Z" => Some(0),
            _ => match groups(rest.strip_prefix(['+', '-'])?, [2, 2], ':')? {
                ([hours @ 0..24, minutes @ 0..60], "") => {
                    Some((hours * 60 + minutes) * if rest.starts_with('-') { -1 } else { 1 })
                }
                _ => return None,
            },
        };
        Some(Self { date, time, offset })
    }

    /// Cut to whole seconds. A time without a date wraps at midnight.
    pub fn shifted(self, nanoseconds: i128) -> Option<Self> {
        let seconds = nanoseconds.div_euclid(1_000_000_000);
        let seconds = if self.date.is_some() { seconds } else { seconds % SECONDS_IN_A_DAY };
        let (date, time) = (self.date.unwrap_or(Date::ZERO), self.time.unwrap_or(Time::midnight()));
        let shift = SignedDuration::from_secs(seconds.try_into().ok()?);
        let moment = DateTime::from_parts(date, time).checked_add(shift).ok()?;
        let (date, time) = (self.date.map(|_| moment.date()), moment.time());
        let time = (self.time.is_some() || time != Time::midnight()).then_some(time);
        date.is_none_or(|date| date.year() >= 0).then_some(Self { date, time, ..self })
    }
}

impl fmt::Display for Datetime {
    fn fmt(&self, output: &mut fmt::Formatter) -> fmt::Result {
        match (self.date, self.time) {
            (Some(date), Some(time)) => write!(output, "{date}T{time}")?,
            (Some(date), None) => write!(output, "{date}")?,
            (None, time) => write!(output, "{}", time.unwrap_or(Time::midnight()))?,
        }
        match self.offset {
            None => Ok(()),
            Some(0) => write!(output, "Z"),
            Some(minutes) => {
                let sign = if minutes < 0 { '-' } else { '+' };
                write!(output, "{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60)
            }
        }
    }
}
