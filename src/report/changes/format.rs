//! The choice among the formats.

use super::{json, markdown, text};
use crate::diff::Summary;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For a terminal
    Text,
    /// For a comment on a pull request, or a job summary
    Markdown,
    /// An array of changes
    Json,
}

pub fn render(format: Format, summary: &Summary, is_coloured: bool) -> String {
    match format {
        Format::Text => text::render(summary, is_coloured),
        Format::Markdown => markdown::render(summary),
        Format::Json => json::render(summary),
    }
}
