use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "pattern-mismatch",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "A string does not match the schema's `MATCHES`.",
        explanation: "\
The pattern is a JavaScript regular expression, and is not anchored.",
        companions: &[(
            "schema.motly",
            "REQUIRED { every { VALUE = string { MATCHES = '^\\d+[smh]$' } } }\n",
        )],
        bad: "\
#! url=\"schema.motly\"
every = daily
",
        good: "\
#! url=\"schema.motly\"
every = \"24h\"
",
    },
    check: None,
};
