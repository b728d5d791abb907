//! Prints the findings of `lint` and `fmt --check` in the chosen format.

use super::console::Console;
use super::status::Status;
use crate::report::{self, FileReport, Format};
use crate::workspace::{Disk, repository_path};

#[derive(Clone, Copy)]
pub struct Output<'c> {
    pub format: Format,
    /// Standard output is taken by a diff or a fixed text.
    pub is_aside: bool,
    pub console: &'c Console,
}

impl Output<'_> {
    pub fn print(self, reports: &[FileReport], disk: &Disk) {
        self.write(|is_coloured| {
            report::render(self.format, reports, is_coloured, |name| repository_path(disk, name))
        });
    }

    pub fn write(self, render: impl Fn(bool) -> String) {
        let console = self.console;
        if self.is_aside {
            console.aside(&render(console.colours_messages));
        } else if self.format.is_for_programs() {
            console.bytes(render(false).as_bytes());
        } else {
            console.report(&render(console.colours_output));
        }
    }

    /// Tells programs why nothing was checked. People have been told already.
    pub fn refuse(self, reports: &[FileReport]) -> Status {
        if self.format.is_for_programs() && !reports.is_empty() {
            let folder = std::env::current_dir().unwrap_or_default();
            self.print(reports, &Disk::seen_from(folder));
        }
        Status::Failure
    }
}
