use super::{Context, Diagnostic, Fault, Rule, code, rule};

rule! {
    /// A template inserts itself, directly or through others.
    ///
    /// Its expansion would have no end. A repeat count that allows none does not change that.
    "lacl-recursive-template": Error, Evaluation,
    bad: "\
@template node
# child
@insert node
@end",
    good: "\
@template leaf
kind = leaf
@end
@template node
# child
@insert leaf
@end",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, typed, fault| {
        let &Fault::RecursiveTemplate(template) = fault else { return None };
        let finding = Diagnostic::new(span, format!("this inserts {} into itself", code(typed)));
        Some(finding.with_related(template, "defined here").with_help("remove this `@insert`"))
    })
}
