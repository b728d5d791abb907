use super::duplicate_key::repeats;
use super::{Rule, rule};
use crate::diagnostic::Diagnostic;
use crate::languages::moon::syntax::Document;

rule! {
    /// Two top-level items have one name.
    ///
    /// Moon refuses such a file. Hidden and visible items share their names.
    "moon-duplicate-item": Error, Evaluation,
    bad: "\
@port: 80
port: @port",
    good: "\
@default_port: 80
port: @default_port",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    repeats(&document.items, "rename or remove one of them")
}
