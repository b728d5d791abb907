use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// Two properties of one `EXCLUSIVE` group are present.
        ///
        /// At most one member of a group may be.
        "exclusive-violation": Error, Lint,
        companions: &[("schema.motly", "\
OPTIONAL {
  password = string { EXCLUSIVE = login }
  token = string { EXCLUSIVE = login }
}")],
        bad: "\
#! url=\"schema.motly\"
password = secret
token = abc",
        good: "\
#! url=\"schema.motly\"
token = abc",
    },
    check: None,
};
