use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// A file's schema cannot be read.
        ///
        /// A relative `url` is taken from the folder of the file that holds it. A folder, a device, a
        /// FIFO and a file over 4 MiB are refused, and so is a download that fails with no copy in the
        /// cache.
        "schema-not-found": Error, Lint,
        companions: &[("schema.motly", "OPTIONAL { port = integer }")],
        bad: "\
#! url=\"shema.motly\"
port = 8080",
        good: "\
#! url=\"schema.motly\"
port = 8080",
    },
    check: None,
};
