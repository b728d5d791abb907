use super::{Context, Diagnostic, Fault, Rule, code, rule};

rule! {
    /// A section has two fields, or a field and a subsection, of one name.
    ///
    /// LACL does not say which one counts. That includes a field that a template brings in: it
    /// cannot be overridden.
    "lacl-duplicate-field": Error, Evaluation,
    bad: "port = 80\nport = 443",
    good: "port = 80\nsecure_port = 443",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, typed, fault| {
        let &Fault::DuplicateField(first) = fault else { return None };
        let finding =
            Diagnostic::new(span, format!("{} is defined twice in one section", code(typed)));
        Some(match span == first {
            true => finding.with_help("its template is inserted twice into one section"),
            false => finding
                .with_related(first, "first defined here")
                .with_help("rename or remove one of them"),
        })
    })
}
