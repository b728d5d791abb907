use super::{Context, Diagnostic, Fault, Rule, code, rule};

rule! {
    /// A section is opened twice.
    ///
    /// LACL does not say what that means. motly adds the later fields to the first section, and
    /// another reader may replace the section or refuse the file.
    "lacl-duplicate-section": Warning, Doubt,
    bad: "\
# cache
size = small
# cache
policy = oldest",
    good: "\
# cache
size = small
policy = oldest",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, typed, fault| {
        let &Fault::DuplicateSection(first) = fault else { return None };
        let finding = Diagnostic::new(span, format!("the section {} is opened twice", code(typed)));
        Some(
            finding
                .with_related(first, "first opened here")
                .with_help("join the two, or rename one"),
        )
    })
}
