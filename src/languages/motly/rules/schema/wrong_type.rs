use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// A value does not have the schema's type.
        ///
        /// A link is judged by its target, and `@env` passes as a string. A node that fits no member of
        /// a union gets one finding, which explains the closest member.
        ///
        /// The unsafe fix adds or removes quotes or an `@`, where that gives the right type.
        "wrong-type": Error, Lint,
        companions: &[("schema.motly", "REQUIRED { port = integer }")],
        bad: "\
#! url=\"schema.motly\"
port = \"8080\"",
        good: "\
#! url=\"schema.motly\"
port = 8080",
    },
    check: None,
};
