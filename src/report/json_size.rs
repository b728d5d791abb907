//! The limit on a value's JSON, which is the same wherever the value goes.

use std::io::{self, ErrorKind, Write};

use serde::Serialize;

use crate::limits::MAX_JSON_BYTES;

/// Measures the indented text without making it.
pub fn fits_as_json(value: &impl Serialize) -> bool {
    serde_json::to_writer_pretty(Allowance(MAX_JSON_BYTES), value).is_ok()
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
