use super::{Context, Diagnostic, Entry, Rule, Site, code, rule};

rule! {
    /// Prose holds a `{{name}}` that is not defined.
    ///
    /// Meld's reader substitutes variables in prose, although the specification has them as plain
    /// text there. A reference in a code span is not reported.
    ///
    /// The unsafe fix writes the name that was probably meant.
    "meld-undefined-in-prose": Warning, Lint,
    bad: "Dear {{name}},",
    good: "@text name = \"Ada\"\nDear {{name}},",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_use(|usage| {
        let reference = usage.reference;
        let name = reference.name;
        if usage.site != Site::Prose || reference.is_in_code || !context.is_undefined(usage) {
            return None;
        }
        let finding =
            Diagnostic::new(reference.span, format!("there is no variable {}", code(name)))
                .with_help("define it with `@text` or `@data`, or put the text in a fence");
        Some(context.advise(finding, name, [], Entry::is_value))
    })
}
