use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// A string is outside the schema's `MIN_LENGTH` and `MAX_LENGTH`.
        ///
        /// Length is counted in Unicode characters.
        "length-violation": Error, Lint,
        companions: &[("schema.motly", "REQUIRED { name { VALUE = string { MIN_LENGTH = 1 } } }")],
        bad: "\
#! url=\"schema.motly\"
name = \"\"",
        good: "\
#! url=\"schema.motly\"
name = shop",
    },
    check: None,
};
