use super::Rule;
use crate::diagnostic::{RuleInfo, Scope, Severity};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "unused-suppression",
        severity: Severity::Warning,
        scope: Scope::Lint,
        summary: "A `motly:` comment has no effect.",
        explanation: "\
A suppression that hides nothing today will hide a real finding tomorrow. This also reports a
misspelt command or rule name, and a `fmt-off`, `fmt-on` or `fmt-skip` where it cannot work. A
rule that is off in the current run is not reported.

The safe fix removes an idle name from a list. The unsafe fix removes a comment that holds
nothing else.",
        companions: &[],
        bad: "\
port = 8080  # motly: ignore[duplicate-key]
",
        good: "\
port = 80
port = 8080  # motly: ignore[duplicate-key]
",
    },
    check: None,
};
