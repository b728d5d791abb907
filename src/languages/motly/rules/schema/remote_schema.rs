use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// The schema is on the network, and fetching it is not allowed.
        ///
        /// Lint uses no network unless told to. Map the URL to a local copy in the configuration's
        /// `schemas`, list its host in `schema_hosts`, or pass `--fetch-schemas`.
        "remote-schema": Warning, Lint,
        companions: &[("schema.motly", "OPTIONAL { port = integer }")],
        bad: "\
#! url=\"https://example.com/schema.motly\"
port = 8080",
        good: "\
#! url=\"schema.motly\"
port = 8080",
    },
    check: None,
};
