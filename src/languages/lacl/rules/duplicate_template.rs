use super::{Context, Diagnostic, Fault, Rule, code, rule};

rule! {
    /// Two templates have one name.
    ///
    /// An `@insert` could mean either.
    "lacl-duplicate-template": Error, Evaluation,
    bad: "\
@template plain
@end
@template plain
@end",
    good: "\
@template plain
@end
@template fancy
@end",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, typed, fault| {
        let &Fault::DuplicateTemplate(first) = fault else { return None };
        let finding =
            Diagnostic::new(span, format!("the template {} is defined twice", code(typed)));
        Some(
            finding
                .with_related(first, "first defined here")
                .with_help("rename or remove one of them"),
        )
    })
}
