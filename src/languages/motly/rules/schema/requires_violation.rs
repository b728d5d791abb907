use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "requires-violation",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "A property lacks a sibling that it `REQUIRES`.",
        explanation: "\
The siblings are needed only when the property itself is present.",
        companions: &[(
            "schema.motly",
            "\
OPTIONAL { key = string  cert = string { REQUIRES = [key] } }
",
        )],
        bad: "\
#! url=\"schema.motly\"
cert = \"a.pem\"
",
        good: "\
#! url=\"schema.motly\"
cert = \"a.pem\"
key = \"a.key\"
",
    },
    check: None,
};
