//! What becomes of a file's new text: it is written, printed, or shown as a diff.

use super::console::Console;
use crate::report;
use crate::workspace::{Disk, Encoding, FileError, Input, Location, Writer};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Write,
    Check,
    Diff,
}

/// What is left to say, or to print, once a file's new text has been dealt with.
#[derive(Default)]
pub struct Delivery {
    diff: String,
    stdout: Option<Vec<u8>>,
    pub note: Option<String>,
}

/// Deals with new texts in the way that the mode asks for.
pub struct Courier<'c> {
    pub mode: Mode,
    pub disk: &'c Disk,
    pub writer: Writer,
    pub is_coloured: bool,
}

impl Courier<'_> {
    /// `new_text` is `None` if the text stays as it is.
    pub fn deliver(
        &self,
        location: &Location,
        input: &Input,
        new_text: Option<&str>,
    ) -> Result<Delivery, FileError> {
        let mut delivery = Delivery::default();
        if self.mode == Mode::Write && location.is_stdin() {
            let text = new_text.unwrap_or(input.text());
            delivery.stdout = Some(input.encoding.encode(text).into_owned());
        }
        let Some(text) = new_text else { return Ok(delivery) };
        let name = &input.source.name;
        if let Some(encoding) = input.encoding_left_by(text) {
            let verb = if self.mode == Mode::Write { "was" } else { "would be" };
            delivery.note = Some(format!("{name} {verb} rewritten from {encoding} to plain UTF-8"));
        }
        match (self.mode, location) {
            (Mode::Write, Location::File(path)) => input.write_back(path, text, &self.writer)?,
            (Mode::Diff, _) if input.encoding == Encoding::Utf8 => {
                let path = self.disk.patch_path(location.path());
                delivery.diff = report::diff::render(&path, input.text(), text, self.is_coloured);
            }
            // One patch that cannot apply would make `git apply` refuse all the others.
            (Mode::Diff, _) => {
                let change = delivery.note.take().unwrap_or_else(|| format!("{name} would change"));
                delivery.note = Some(format!("{change}; a diff cannot show changes to UTF-16"));
            }
            _ => {}
        }
        Ok(delivery)
    }
}

impl Delivery {
    pub fn show(&self, console: &Console) {
        if !self.diff.is_empty() {
            console.diff(&self.diff);
        }
        if let Some(bytes) = &self.stdout {
            match std::str::from_utf8(bytes) {
                Ok(text) => console.document(text),
                Err(_) => console.bytes(bytes),
            }
        }
        if let Some(note) = &self.note {
            console.note(note);
        }
    }
}
