use super::duplicate_key::repeats;
use super::{Diagnostic, Document, Rule, rule};

rule! {
    /// Two top-level items have one name.
    ///
    /// Moon refuses such a file. Hidden and visible items share their names.
    "moon-duplicate-item": Error, Evaluation,
    bad: "@port: 80\nport: @port",
    good: "@default_port: 80\nport: @default_port",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    repeats(&document.items, "rename or remove one of them")
}
