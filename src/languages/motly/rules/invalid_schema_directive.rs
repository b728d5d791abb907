use super::{Context, Diagnostic, Rule, rule};

rule! {
    /// The `#!` line does not parse, or its `schema` or `url` is not a string.
    ///
    /// The rest of a first line that starts with `#!` is MOTLY, except that a hyphenated code such
    /// as `app-config` is one word. A line such as `#!/usr/bin/env app` is not a directive.
    ///
    /// The unsafe fix quotes a value that needs it.
    "invalid-schema-directive": Error, Lint,
    bad: "#! url=./app.schema.motly\nport = 8080",
    good: "#! schema=motly-config\ntarget = spec",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.directive.iter().flat_map(|directive| directive.errors.clone()).collect()
}
