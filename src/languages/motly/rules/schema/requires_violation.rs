use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// A property lacks a sibling that it `REQUIRES`.
        ///
        /// The siblings are needed only when the property itself is present.
        "requires-violation": Error, Lint,
        companions: &[("schema.motly", "OPTIONAL { key = string  cert = string { REQUIRES = [key] } }")],
        bad: "\
#! url=\"schema.motly\"
cert = \"a.pem\"",
        good: "\
#! url=\"schema.motly\"
cert = \"a.pem\"
key = \"a.key\"",
    },
    check: None,
};
