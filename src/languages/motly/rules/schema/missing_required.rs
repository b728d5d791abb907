use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "missing-required",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "A property that the schema requires is missing.",
        explanation: "\
In a file that is only one layer of a whole, turn the rule off with an override or `# motly:
ignore-file[missing-required]`.",
        companions: &[(
            "schema.motly",
            "\
REQUIRED { host = string  port = integer }
",
        )],
        bad: "\
#! url=\"schema.motly\"
host = localhost
",
        good: "\
#! url=\"schema.motly\"
host = localhost
port = 8080
",
    },
    check: None,
};
