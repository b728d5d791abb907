use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// A property that the schema requires is missing.
        ///
        /// In a file that is only one layer of a whole, turn the rule off with an override or
        /// `# motly: ignore-file[missing-required]`.
        "missing-required": Error, Lint,
        companions: &[("schema.motly", "REQUIRED { host = string  port = integer }")],
        bad: "\
#! url=\"schema.motly\"
host = localhost",
        good: "\
#! url=\"schema.motly\"
host = localhost
port = 8080",
    },
    check: None,
};
