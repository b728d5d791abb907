use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "unknown-property",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "A property is not in the schema.",
        explanation: "\
Unlisted properties are rejected unless the schema has `ADDITIONAL`. The unsafe fix uses a near
name, if there is one.",
        companions: &[(
            "schema.motly",
            "\
OPTIONAL { port = integer }
",
        )],
        bad: "\
#! url=\"schema.motly\"
prot = 8080
",
        good: "\
#! url=\"schema.motly\"
port = 8080
",
    },
    check: None,
};
