use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "length-violation",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "A string is outside the schema's `MIN_LENGTH` and `MAX_LENGTH`.",
        explanation: "\
Length is counted in Unicode characters.",
        companions: &[(
            "schema.motly",
            "\
REQUIRED { name { VALUE = string { MIN_LENGTH = 1 } } }
",
        )],
        bad: "\
#! url=\"schema.motly\"
name = \"\"
",
        good: "\
#! url=\"schema.motly\"
name = shop
",
    },
    check: None,
};
