use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// The loader's schema check refuses what motly's accepts.
        ///
        /// It takes no link and no `@env` for a value, counts a deleted key as present, measures
        /// strings in UTF-16 units, and refuses an array type as a `VALUE`.
        "loader-schema-mismatch": Error, Loader,
        companions: &[("schema.motly", "REQUIRED { password = string }")],
        bad: "\
#! url=\"schema.motly\"
password = @env.PASSWORD",
        good: "\
#! url=\"schema.motly\"
password = secret",
    },
    check: None,
};
