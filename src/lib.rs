//! Format, lint and evaluate [MOTLY](https://github.com/malloydata/motly) text.
//!
//! The three functions do what `motly fmt`, `motly lint` and `motly eval` do, on strings. They
//! read no files and no configuration. Without the default feature `cli`, nothing else is built.

#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "only the fronts use some parts of the core")
)]

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod convert;
mod diagnostic;
#[cfg(any(feature = "cli", feature = "js"))]
mod diff;
mod engine;
#[cfg(feature = "js")]
#[doc(hidden)]
pub mod js;
mod languages;
mod limits;
#[cfg(feature = "cli")]
mod lsp;
mod options;
mod pretty;
mod report;
mod settings;
mod text;
mod workers;
#[cfg(feature = "cli")]
mod workspace;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use diagnostic::{Diagnostic, Fix, Place, Related, Severity};
pub use options::{FormatOptions, Indent, LineEnding, LintOptions, Target};
pub use text::{Edit, Span};

use std::sync::Arc;

use engine::{Language, NoFiles};
use languages::motly::{Motly, output};

/// Gives `text` in the canonical layout, with the same tokens, values and comments.
///
/// # Errors
///
/// The syntax errors, if `text` does not parse.
///
/// ```
/// let mut options = motly::FormatOptions::default();
/// assert_eq!(motly::format("a={", &options).unwrap_err()[0].rule, "syntax-error");
///
/// options.indent = motly::Indent::Tab;
/// let formatted = motly::format("db:{\nhost=localhost,port=5432}", &options).unwrap();
/// assert_eq!(formatted, "db: {\n\thost = localhost\n\tport = 5432\n}\n");
/// ```
pub fn format(text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
    Motly.format(text, options)
}

/// Gives the findings in `text` that no comment suppresses, in reading order.
///
/// ```
/// let text = "host = staging-db\n";
/// let findings = motly::lint(text, &motly::LintOptions::default());
/// assert_eq!(findings[0].rule, "unquoted-string");
/// assert_eq!(&text[findings[0].place.span.range()], "staging-db");
/// ```
pub fn lint(text: &str, options: &LintOptions) -> Vec<Diagnostic> {
    Motly.lint(text, &languages::context(options, &NoFiles)).findings
}

/// Gives the data that `text` holds, with links followed and clones expanded.
///
/// A node with both a value and properties is an object with its value under `"="`. An `@env`
/// value stays `{"env": "NAME"}`.
///
/// # Errors
///
/// Syntax errors, references that do not resolve, and data that is endless or too large.
///
/// ```
/// let data = motly::evaluate("base { port = 80 }  web := $base { tls = @true }").unwrap();
/// assert_eq!(data["web"], serde_json::json!({ "port": 80, "tls": true }));
///
/// assert_eq!(motly::evaluate("a = $a").unwrap_err()[0].rule, "circular-reference");
/// ```
pub fn evaluate(text: &str) -> Result<serde_json::Value, Vec<Diagnostic>> {
    let source = Arc::new(text::Source::new("", text));
    let write = |value: output::Value| {
        serde_json::to_value(value.into_json()?)
            .map_err(|error| vec![Diagnostic::internal_error(Span::default(), &error.to_string())])
    };
    let layers = [Arc::clone(&source)];
    output::evaluate(&layers, &Default::default(), write, |data, _| data.output).map_err(
        |refusal| refusal.errors.into_iter().map(|error| error.seen_from(&source)).collect(),
    )
}
