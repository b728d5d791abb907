//! Files that are loaded in layers: which stacks hold them, and what those stacks find.

mod affected;
mod checking;
mod finding;
mod merging;
mod placing;
mod project;

pub use checking::{OneLayer, Parsed};
pub use finding::each_once;
pub use project::Project;
