use super::{Context, Diagnostic, Kind, Rule, rule};

rule! {
    /// `as` asks for a heading level that does not exist.
    ///
    /// Markdown has six levels.
    "meld-invalid-heading-level": Error, Lint,
    companions: &[("notes.md", "# Notes")],
    bad: "@embed [notes.md] as #######",
    good: "@embed [notes.md] as ###",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_node(|node| {
        (node.kind == Kind::HeadingLevel && node.raw.len() > 6).then(|| {
            Diagnostic::new(node.span, format!("there is no heading level {}", node.raw.len()))
                .with_help("write one to six `#`")
        })
    })
}
