use super::{Context, Diagnostic, Kind, Rule, rule};
use crate::engine::Capped;

rule! {
    /// `@text` or `@path` has a value of the wrong sort.
    ///
    /// A `@path` takes one quoted path. A `@text` takes a string, template, variable, `@embed` or
    /// `@run`; numbers, objects and arrays belong in `@data`.
    "meld-invalid-value": Error, Lint,
    bad: "@text retries = 3",
    good: "@text retries = \"3\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.document.directives().filter_map(|directive| {
        let value = directive.value()?;
        let (message, help) = match (directive.kind, value.kind) {
            (_, Kind::String) => return None,
            (Kind::PathDirective, _) => {
                ("a `@path` takes one path in quotes", "write `\"$PROJECTPATH/folder\"`")
            }
            (Kind::TextDirective, Kind::Command) => (
                "brackets alone are not text",
                "put `@run` or `@embed` before them, or use `@data`",
            ),
            (Kind::TextDirective, Kind::Number | Kind::Boolean | Kind::Null | Kind::Object) => {
                ("a `@text` takes text", "put it in quotes, or use `@data`")
            }
            _ => return None,
        };
        Some(Diagnostic::new(value.span, message).with_help(help))
    });
    findings.capped()
}
