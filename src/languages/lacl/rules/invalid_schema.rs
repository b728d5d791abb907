use std::collections::BTreeSet;

use super::{Context, Diagnostic, Fault, Rule, Span, code, rule};
use crate::engine::Capped;

rule! {
    /// A schema cannot be read, or has a mistake in it.
    ///
    /// A schema starts with `@schema`, and each of its fields is `name = type`, or a list whose one
    /// item is a type. Only a `_` section can be required more than once. A file is not checked
    /// against a schema that has an error, and nothing is shown of a file that does not start with
    /// `@schema`.
    "lacl-invalid-schema": Error, Evaluation,
    bad: "@schema\nport [int] = 80",
    good: "@schema\nport = int",
}

fn check(context @ Context { text, document, outline, .. }: &Context) -> Vec<Diagnostic> {
    if document.schema_mark.is_none() {
        return context.each_fault(|span, _, fault| {
            let Fault::UnusableSchema(cause) = fault else { return None };
            Some(Diagnostic::new(span, format!("the schema cannot be used: {cause}")))
        });
    }
    let undeclared: BTreeSet<Span> = document
        .fields()
        .filter(|field| field.declared_type().is_none())
        .map(|field| field.name)
        .collect();
    let members = outline.sections.iter().flat_map(|section| section.members.values().copied());
    let repeated =
        members.filter(|&it| outline.count_of(it).least > 1).map(|it| outline.name_of(it));
    let names: BTreeSet<Span> = repeated.chain(undeclared.iter().copied()).collect();
    let findings = names.into_iter().map(|span| {
        let name = code(span.of(text));
        if undeclared.contains(&span) {
            Diagnostic::new(span, format!("this does not declare the type of {name}"))
                .with_help("in a schema, write `name = type`, or `name:` above one `- type`")
        } else {
            Diagnostic::new(span, format!("a repeat count requires {name} more than once"))
                .with_help("only a section named `_` can repeat")
        }
    });
    findings.capped()
}
