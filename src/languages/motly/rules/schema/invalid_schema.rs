use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// A schema has a mistake in it.
        ///
        /// It is reported once, in the schema, and no file is checked against that schema until it is
        /// fixed. The loader ignores most such mistakes, and so checks less than the author thinks.
        ///
        /// The unsafe fix uses a near name, when the schema itself is the file being linted.
        "invalid-schema": Error, Lint,
        bad: "\
#! schema=motly-schema
REQIURED { port = integer }",
        good: "\
#! schema=motly-schema
REQUIRED { port = integer }",
    },
    check: None,
};
