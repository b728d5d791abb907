//! Holds `motly schema import` against the JSON Schema test suite, and against Ajv.
//! Needs the corpus, and `npm ci` in `checks/node`.

#[path = "../../tests/harness/mod.rs"]
mod harness;

mod chart;
mod generate;
mod generated;
mod suite;
mod trial;
