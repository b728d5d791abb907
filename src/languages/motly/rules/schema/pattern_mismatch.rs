use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// A string does not match the schema's `MATCHES`.
        ///
        /// The pattern is a JavaScript regular expression, and is not anchored.
        "pattern-mismatch": Error, Lint,
        companions: &[("schema.motly", "REQUIRED { every { VALUE = string { MATCHES = '^\\d+[smh]$' } } }")],
        bad: "\
#! url=\"schema.motly\"
every = daily",
        good: "\
#! url=\"schema.motly\"
every = \"24h\"",
    },
    check: None,
};
