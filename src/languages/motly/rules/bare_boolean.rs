use super::{Context, Diagnostic, Rule, ValueKind, rule};

rule! {
    /// A bare `true`, `false` or `null` is a string.
    ///
    /// Constants start with `@`. Without it, `debug = false` is the string `"false"`, which most
    /// programs treat as true. Any mix of upper and lower case is reported. Quote the word if the
    /// string is meant.
    ///
    /// The unsafe fix writes `@true`, `@false` or `@none`.
    "bare-boolean": Warning, Lint,
    bad: "debug = false",
    good: "debug = @false\nanswer = \"false\"",
}

const CONSTANTS: [(&str, &str); 3] = [("true", "@true"), ("false", "@false"), ("null", "@none")];

fn check(context: &Context) -> Vec<Diagnostic> {
    context.check_values(|_, value| {
        let (_, constant) =
            CONSTANTS.iter().find(|(word, _)| value.raw.eq_ignore_ascii_case(word))?;
        (matches!(value.kind, ValueKind::Bare) && !context.is_cut_short(value.span)).then(|| {
            Diagnostic::new(value.span, format!("`{0}` is the string \"{0}\"", value.raw))
                .suggesting("write the constant", constant)
        })
    })
}
