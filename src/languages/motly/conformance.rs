//! Holds data that is about to be handed out against its schema.

use super::model::Model;
use super::schema_file;
use super::stack::{self, SchemaChoice};
use crate::diagnostic::Diagnostic;
use crate::engine::{Findings, LintContext};

pub enum Conformance {
    /// The findings, which no comment suppresses.
    Checked(Vec<Diagnostic>),
    /// Why the schema could not be applied.
    Unchecked(Vec<Diagnostic>),
}

pub fn check(model: &Model, choice: &SchemaChoice, context: &LintContext) -> Conformance {
    let mut findings = Findings::for_lint(context.options);
    let context = LintContext { resolver: choice.resolver, ..*context };
    schema_file::check(model, choice.directive.as_ref(), &context, &mut findings);
    // What names no file by now is about the `#!` line.
    let asker = model.documents[choice.layer].file.as_ref();
    let found = Vec::from_iter(findings.into_all().into_iter().map(|it| it.in_file(asker)));

    let file = choice.file();
    let schema = file.as_deref().and_then(|file| schema_file::compiled(file)?.schema.as_ref());
    if schema.is_none() || !stack::is_complete(&found) {
        return Conformance::Unchecked(found);
    }
    Conformance::Checked(found)
}
