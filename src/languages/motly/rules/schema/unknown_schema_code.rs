use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "unknown-schema-code",
        severity: Severity::Warning,
        scope: Scope::Lint,
        summary: "Nothing says which schema a `schema` code stands for.",
        explanation: "\
The file goes unchecked. Map the code in the configuration's `schemas`, or add a `url`. An
organisation's own codes start with `x-`. `motly-schema` and `motly-config` are built in.",
        companions: &[(
            "schema.motly",
            "\
OPTIONAL { port = integer }
",
        )],
        bad: "\
#! schema=x-acme
port = 8080
",
        good: "\
#! schema=x-acme url=\"schema.motly\"
port = 8080
",
    },
    check: None,
};
