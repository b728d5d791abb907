//! Standard output and standard error.

use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use anstream::AutoStream;
use anstyle::{AnsiColor, Style};
use clap::ColorChoice;

use super::status::Status;
use crate::report::{self, FileReport};
use crate::text::{visible, visible_lines};

pub struct Console {
    pub colours_output: bool,
    pub colours_messages: bool,
    is_quiet: bool,
    has_failed: AtomicBool,
}

impl Console {
    pub fn new(choice: ColorChoice, is_quiet: bool) -> Self {
        let colours = |automatic: anstream::ColorChoice| match choice {
            ColorChoice::Auto => automatic != anstream::ColorChoice::Never,
            _ => choice == ColorChoice::Always,
        };
        Self {
            colours_output: colours(AutoStream::choice(&std::io::stdout())),
            colours_messages: colours(AutoStream::choice(&std::io::stderr())),
            is_quiet,
            has_failed: AtomicBool::new(false),
        }
    }

    /// Whether some output was lost, other than to a reader that had seen enough.
    pub fn has_failed(&self) -> bool {
        self.has_failed.load(Ordering::Relaxed)
    }

    /// Writes exactly these bytes to standard output.
    pub fn bytes(&self, bytes: &[u8]) {
        let mut output = AutoStream::always_ansi(std::io::stdout().lock());
        if let Err(error) = output.write_all(bytes).and_then(|()| output.flush())
            && error.kind() != ErrorKind::BrokenPipe
            && !self.has_failed.swap(true, Ordering::Relaxed)
        {
            self.fail(&format!(
                "cannot write to standard output: {}",
                crate::workspace::describe(&error)
            ));
        }
    }

    /// Writes a report, in which the users' text is already safe.
    pub fn report(&self, text: &str) {
        self.bytes(without_runner_commands(text).as_bytes());
    }

    /// Writes users' text: exactly to a pipe or file, and with control characters spelt out to a terminal.
    pub fn document(&self, text: &str) {
        if std::io::stdout().is_terminal() {
            self.bytes(visible_lines(&text.replace("\r\n", "\n")).as_bytes());
        } else {
            self.bytes(text.as_bytes());
        }
    }

    pub fn diff(&self, diff: &str) {
        if self.colours_output { self.bytes(diff.as_bytes()) } else { self.document(diff) }
    }

    /// Writes a report to standard error.
    pub fn aside(&self, text: &str) {
        // There is nowhere left to report a failure.
        let _ = AutoStream::always_ansi(std::io::stderr().lock())
            .write_all(without_runner_commands(text).as_bytes());
    }

    pub fn findings_aside(&self, report: &FileReport) {
        self.aside(&report::text::render(report, self.colours_messages));
    }

    pub fn summary(&self, line: &str) {
        if !self.is_quiet {
            self.aside(&format!("{line}\n"));
        }
    }

    pub fn note(&self, message: &str) {
        if !self.is_quiet {
            self.headed("note", AnsiColor::Green, message);
        }
    }

    pub fn warn(&self, message: &str) {
        self.headed("warning", AnsiColor::Yellow, message);
    }

    pub fn fail(&self, message: &str) -> Status {
        self.headed("error", AnsiColor::Red, message);
        Status::Failure
    }

    fn headed(&self, heading: &str, colour: AnsiColor, message: &str) {
        let style = if self.colours_messages { colour.on_default().bold() } else { Style::new() };
        self.aside(&format!("{style}{heading}{style:#}: {}\n", visible(message)));
    }
}

/// GitHub's runner obeys `##[command]` anywhere in a line of the log.
fn without_runner_commands(text: &str) -> std::borrow::Cow<'_, str> {
    if text.contains("##[") && std::env::var_os("GITHUB_ACTIONS").is_some() {
        text.replace("##[", "## [").into()
    } else {
        text.into()
    }
}
