pub mod lacl;
pub mod motly;
