use super::Rule;
use crate::diagnostic::rule_info;

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// motly applies a part of a schema that the loader ignores.
        ///
        /// The loader applies refinements only in `VALUE = type { ... }` with a built-in type, and does
        /// not follow an alias such as `Name = string` in `TYPES`. A program that relies on its check
        /// would accept more than lint does.
        "schema-ignored-by-loader": Warning, Lint,
        bad: "\
#! schema=motly-schema
REQUIRED { port = integer { MIN = 1 } }",
        good: "\
#! schema=motly-schema
REQUIRED { port { VALUE = integer { MIN = 1 } } }",
    },
    check: None,
};
