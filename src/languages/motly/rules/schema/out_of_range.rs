use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "out-of-range",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "A number is outside the schema's `MIN` and `MAX`.",
        explanation: "\
Both bounds are inclusive.",
        companions: &[(
            "schema.motly",
            "\
REQUIRED { port { VALUE = integer { MIN = 1  MAX = 65535 } } }
",
        )],
        bad: "\
#! url=\"schema.motly\"
port = 0
",
        good: "\
#! url=\"schema.motly\"
port = 65535
",
    },
    check: None,
};
