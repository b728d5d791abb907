use super::Rule;
use crate::diagnostic::{RuleInfo, Scope, Severity};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "syntax-error",
        severity: Severity::Error,
        scope: Scope::Fatal,
        summary: "The text does not parse.",
        explanation: "\
In MOTLY, each independent error is reported. No other rule runs until the file parses, and
`motly fmt` leaves it alone.

Unsafe fixes are offered for common slips. They are written only if the file parses afterwards.",
        companions: &[],
        bad: "\
port: 8080
",
        good: "\
port = 8080
",
    },
    check: None,
};
