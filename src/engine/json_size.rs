//! The limit on a value's JSON, which is the same wherever the value goes.

use std::io::{self, ErrorKind, Write};

use serde::Serialize;

use super::data::Built;
use crate::diagnostic::Place;
use crate::limits::{Limit, MAX_JSON_BYTES};

/// Measures the indented text without making it. An error is reported at `place`.
pub fn check_json_size(value: &impl Serialize, place: impl Into<Place>) -> Built<()> {
    serde_json::to_writer_pretty(Allowance(MAX_JSON_BYTES), value)
        .map_err(|_| Limit::JsonSize.at(place).into())
}

/// Keeps nothing, and fails after so many bytes.
struct Allowance(usize);

impl Write for Allowance {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 = self.0.checked_sub(bytes.len()).ok_or(ErrorKind::FileTooLarge)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
