use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// A property is not in the schema.
        ///
        /// Unlisted properties are rejected unless the schema has `ADDITIONAL`. The unsafe fix uses a
        /// near name, if there is one.
        "unknown-property": Error, Lint,
        companions: &[("schema.motly", "OPTIONAL { port = integer }")],
        bad: "\
#! url=\"schema.motly\"
prot = 8080",
        good: "\
#! url=\"schema.motly\"
port = 8080",
    },
    check: None,
};
