use super::{Context, Diagnostic, Kind, Rule, rule};

rule! {
    /// `@api` and `@call` are not implemented.
    ///
    /// The specification describes them, and says that Meld does not have them yet. Nothing inside
    /// them is checked.
    "meld-unsupported-directive": Error, Lint,
    bad: "@data status = @call service.get [/status]",
    good: "@data status = @run [./status.sh]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_node(|node| {
        let is_unsupported =
            matches!(node.kind, Kind::ApiDirective | Kind::CallDirective | Kind::Call);
        let keyword = node.children.first().filter(|_| is_unsupported)?;
        Some(
            Diagnostic::new(keyword.span, format!("Meld does not support `{}`", keyword.raw))
                .with_help("make the request with a command in `@run`"),
        )
    })
}
