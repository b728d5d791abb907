use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "exclusive-violation",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "Two properties of one `EXCLUSIVE` group are present.",
        explanation: "\
At most one member of a group may be.",
        companions: &[(
            "schema.motly",
            "\
OPTIONAL {
  password = string { EXCLUSIVE = login }
  token = string { EXCLUSIVE = login }
}
",
        )],
        bad: "\
#! url=\"schema.motly\"
password = secret
token = abc
",
        good: "\
#! url=\"schema.motly\"
token = abc
",
    },
    check: None,
};
