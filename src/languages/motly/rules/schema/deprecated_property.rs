use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// The schema marks a property as `DEPRECATED`.
        ///
        /// The schema's message, if it has one, is shown as the help.
        "deprecated-property": Warning, Lint,
        companions: &[("schema.motly", "OPTIONAL { tls = flag  ssl = flag { DEPRECATED = \"write tls\" } }")],
        bad: "\
#! url=\"schema.motly\"
ssl",
        good: "\
#! url=\"schema.motly\"
tls",
    },
    check: None,
};
