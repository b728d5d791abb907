use super::{Context, Diagnostic, Kind, Rule, rule};

rule! {
    /// A `@run` has no command.
    ///
    /// The specification forbids empty brackets.
    "meld-empty-command": Error, Lint,
    bad: "@run []",
    good: "@run [date]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_node(|node| {
        let command = node.child(Kind::Command).filter(|_| node.raw.starts_with("@run"))?;
        command.raw.chars().all(|c| c == '[' || c == ']' || c.is_whitespace()).then(|| {
            Diagnostic::new(command.span, "this command is empty")
                .with_help("write a command between the brackets, or remove the directive")
        })
    })
}
