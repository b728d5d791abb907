use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "invalid-enum-value",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "A value is not in the schema's `ENUM`.",
        explanation: "\
The unsafe fix uses a near value, if there is one.",
        companions: &[(
            "schema.motly",
            "\
REQUIRED { level { VALUE = string { ENUM = [debug, info] } } }
",
        )],
        bad: "\
#! url=\"schema.motly\"
level = debgu
",
        good: "\
#! url=\"schema.motly\"
level = debug
",
    },
    check: None,
};
