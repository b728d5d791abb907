use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "wrong-type",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "A value does not have the schema's type.",
        explanation: "\
A link is judged by its target, and `@env` passes as a string. A node that fits no member of a
union gets one finding, which explains the closest member.

The unsafe fix adds or removes quotes or an `@`, where that gives the right type.",
        companions: &[(
            "schema.motly",
            "\
REQUIRED { port = integer }
",
        )],
        bad: "\
#! url=\"schema.motly\"
port = \"8080\"
",
        good: "\
#! url=\"schema.motly\"
port = 8080
",
    },
    check: None,
};
