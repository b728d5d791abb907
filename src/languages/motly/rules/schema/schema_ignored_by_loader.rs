use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::languages::motly::rules::Rule;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "schema-ignored-by-loader",
        severity: Severity::Warning,
        scope: Scope::Lint,
        summary: "motly applies a part of a schema that the loader ignores.",
        explanation: "\
The loader applies refinements only in `VALUE = type { ... }` with a built-in type, and does not
follow an alias such as `Name = string` in `TYPES`. A program that relies on its check would
accept more than lint does.",
        companions: &[],
        bad: "\
#! schema=motly-schema
REQUIRED { port = integer { MIN = 1 } }
",
        good: "\
#! schema=motly-schema
REQUIRED { port { VALUE = integer { MIN = 1 } } }
",
    },
    check: None,
};
