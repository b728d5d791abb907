use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// Nothing says which schema a `schema` code stands for.
        ///
        /// The file goes unchecked. Map the code in the configuration's `schemas`, or add a `url`. An
        /// organisation's own codes start with `x-`. `motly-schema` and `motly-config` are built in.
        "unknown-schema-code": Warning, Lint,
        companions: &[("schema.motly", "OPTIONAL { port = integer }")],
        bad: "\
#! schema=x-acme
port = 8080",
        good: "\
#! schema=x-acme url=\"schema.motly\"
port = 8080",
    },
    check: None,
};
