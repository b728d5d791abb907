use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// A number is outside the schema's `MIN` and `MAX`.
        ///
        /// Both bounds are inclusive.
        "out-of-range": Error, Lint,
        companions: &[("schema.motly", "REQUIRED { port { VALUE = integer { MIN = 1  MAX = 65535 } } }")],
        bad: "\
#! url=\"schema.motly\"
port = 0",
        good: "\
#! url=\"schema.motly\"
port = 65535",
    },
    check: None,
};
