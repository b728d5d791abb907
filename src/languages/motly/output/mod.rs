//! The value of a model, in the shapes that `motly eval` prints.

mod draft;
mod evaluation;
mod flatten;
pub mod history;
pub mod infer;
mod measure;
mod preview;
mod query;
pub mod trace;

pub use draft::Draft;
pub use evaluation::{Evaluated, Value, Wanted, evaluate, parse_layers};
pub use measure::check_growth;
pub use preview::preview;
pub use query::Query;
