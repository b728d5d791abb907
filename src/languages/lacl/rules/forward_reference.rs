use super::{Context, Diagnostic, Fault, Miss, Rule, code, rule};

rule! {
    /// A reference names a field that is not above it.
    ///
    /// A LACL file is read once, from the top.
    "lacl-forward-reference": Error, Evaluation,
    bad: "copy := original\noriginal = first",
    good: "original = first\ncopy := original",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, typed, fault| {
        let finding = |what: &str| Diagnostic::new(span, format!("{} {what}", code(typed)));
        Some(match *fault {
            Fault::Reference(Miss::OwnField) => finding("is the field that is being defined")
                .with_help("to name an outer field, put its section or `root.` in front"),
            Fault::Reference(Miss::Below(field)) => finding("is defined only further down")
                .with_related(field, "defined here")
                .with_help("move it above this line"),
            _ => return None,
        })
    })
}
