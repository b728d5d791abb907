pub mod batch;
mod eval;
