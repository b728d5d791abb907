use super::loader::reference_spelling::{self, with_dot};
use super::{Context, Diagnostic, Rule, rule};

rule! {
    /// A file spells relative references both as `$^a` and as `$^.a`.
    ///
    /// Both mean the same, but only `$^.a` works in the published loader. So a file that uses it
    /// anywhere should use it everywhere. Under target 0.9, `loader-reference-spelling` reports
    /// these instead.
    ///
    /// The unsafe fix adds the dot, which changes what the loader reads.
    "mixed-reference-spelling": Warning, Lint,
    bad: "a = 1\nb { x = $^a  y = $^.a }",
    good: "a = 1\nb { x = $^.a  y = $^.a }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let dotted = context.values().filter(|(_, value)| {
        value.reference().and_then(|reference| reference.is_dotted(*value)) == Some(true)
    });
    let Some(example) = dotted.map(|(_, value)| value.span).min() else { return Vec::new() };
    if context.options.severity_of(reference_spelling::RULE.info).is_some() {
        return Vec::new();
    }
    context.check_values(|_, value| {
        let (finding, edit) =
            with_dot(value, |_| "this file spells relative references in two ways".to_owned())?;
        Some(
            finding
                .labelled("without a dot")
                .with_related(example, "with a dot")
                .with_unsafe_fix("add the dot", [edit]),
        )
    })
}
