//! The dashboards that Publisher and Malloyyo make of the files in a package's `dashboards` folder.

mod artifact;
mod package;
pub mod tiles;

pub use artifact::{Artifact, page_of};
pub use package::Package;
