//! What has changed in meaning between two versions of some data, and which statements did it.

mod align;
mod cause;
mod compare;
mod data_trace;
mod datum;
mod difference;
mod layers;
mod node;
mod prints;
mod summary;
mod tags;
mod version;

pub use cause::{Cause, Mention, Role, Side};
pub use datum::{Datum, Scalar};
pub use difference::{Difference, Kind};
pub use layers::{Layer, Layers};
pub use summary::{Entry, Holder, Summary};
pub use version::{Compared, Version, compare};
