pub mod data;
pub mod fix;
pub mod grammar;
pub mod resolver;
pub mod suppression;

pub mod catalogue;
