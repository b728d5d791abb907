//! The MOTLY language.

pub mod conformance;
pub mod directive;
pub mod editing;
mod format;
pub mod fragment;
mod frontend;
pub mod layer;
mod loader_schedule;
pub mod model;
pub mod outline;
pub mod output;
pub mod rules;
pub mod schema;
pub mod schema_file;
mod sites;
pub mod stack;
pub mod syntax;

pub use frontend::{Motly, parsed};
