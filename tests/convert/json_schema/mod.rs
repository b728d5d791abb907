//! `motly schema import`.

mod command;
mod limits;
mod output;
mod verdicts;

use crate::harness::sandbox::{Run, Sandbox};

/// Imports the schema, and checks that the result is formatted and has no finding under either target.
#[track_caller]
fn import(schema: impl ToString) -> Run {
    let sandbox = Sandbox::with(&[]);
    let run = sandbox.pipe("schema import -", schema.to_string()).exits(0);
    sandbox.write("schema.motly", &run.stdout);
    sandbox.run("fmt --diff").exits(0);
    sandbox.run("lint --deny-warnings --target 0.9").exits(0);
    sandbox.run("lint --deny-warnings").exits(0);
    run
}
