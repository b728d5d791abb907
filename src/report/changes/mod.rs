//! The output formats of `motly diff`.

#[cfg(feature = "cli")]
mod format;
#[cfg(feature = "cli")]
mod holders;
pub mod json;
#[cfg(feature = "cli")]
mod markdown;
#[cfg(feature = "cli")]
mod outline;
#[cfg(feature = "cli")]
mod text;
#[cfg(feature = "cli")]
mod values;

#[cfg(feature = "cli")]
pub use format::{Format, render};
#[cfg(feature = "cli")]
pub use holders::listed;
#[cfg(feature = "cli")]
pub use outline::totals;
