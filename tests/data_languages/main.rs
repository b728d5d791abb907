//! LACL, Moon and `motly convert`, through the built binary.

mod convert;
mod generate;
mod lacl;
mod limits;
mod moon;
mod properties;
#[path = "../cli/sandbox.rs"]
mod sandbox;
mod tables;
