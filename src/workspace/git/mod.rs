//! What motly asks the user's `git`. No question changes the work tree or the index.

mod blobs;
mod command;
mod deletions;
mod history;

pub use deletions::Deletions;
pub use history::{Former, Revision};
