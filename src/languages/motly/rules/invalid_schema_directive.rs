use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "invalid-schema-directive",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "The `#!` line does not parse, or its `schema` or `url` is not a string.",
        explanation: "\
The rest of a first line that starts with `#!` is MOTLY, except that a hyphenated code such as
`app-config` is one word. A line such as `#!/usr/bin/env app` is not a directive.",
        companions: &[],
        bad: "\
#! url=./app.schema.motly
port = 8080
",
        good: "\
#! schema=motly-config
target = spec
",
    },
    check: Some(check),
};

fn check(context: &Context) -> Vec<Diagnostic> {
    context.directive.iter().flat_map(|directive| directive.errors.clone()).collect()
}
