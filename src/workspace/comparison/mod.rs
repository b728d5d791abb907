//! Compares the stacks and files of two sides, for `motly diff`.

mod evaluation;
mod pairing;
mod side;
mod texts;

pub use evaluation::{Comparison, Failure};
pub use pairing::Pairs;
pub use side::{Side, SideError};
