//! The settings in a configuration's text. Those that choose files are left to `workspace`.

mod layer;
mod reader;

pub use layer::{Layer, Severities};
pub use reader::{Reader, read};
