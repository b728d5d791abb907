use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "deprecated-property",
        severity: Severity::Warning,
        scope: Scope::Lint,
        summary: "The schema marks a property as `DEPRECATED`.",
        explanation: "\
The schema's message, if it has one, is shown as the help.",
        companions: &[(
            "schema.motly",
            "\
OPTIONAL { tls = flag  ssl = flag { DEPRECATED = \"write tls\" } }
",
        )],
        bad: "\
#! url=\"schema.motly\"
ssl
",
        good: "\
#! url=\"schema.motly\"
tls
",
    },
    check: None,
};
