use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// A value is not in the schema's `ENUM`.
        ///
        /// The unsafe fix uses a near value, if there is one.
        "invalid-enum-value": Error, Lint,
        companions: &[("schema.motly", "REQUIRED { level { VALUE = string { ENUM = [debug, info] } } }")],
        bad: "\
#! url=\"schema.motly\"
level = debgu",
        good: "\
#! url=\"schema.motly\"
level = debug",
    },
    check: None,
};
