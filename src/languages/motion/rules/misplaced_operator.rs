use super::Rule;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::motion::program::Program;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "motion-misplaced-operator",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "An operator stands where a value is needed.",
        explanation: "\
An operator may only head a list. It cannot stand between its operands or be passed to a function.",
        companions: &[],
        bad: "\
(print (1 + 2))
",
        good: "\
(print (+ 1 2))
",
    },
    check,
};

fn check(program: &Program) -> Vec<Diagnostic> {
    let findings = program.operator_values.iter().map(|item| {
        Diagnostic::new(item.span, format!("`{}` is not a value", item.raw))
            .with_help(format!("put it first in its list: `({} a b)`", item.raw))
    });
    findings.collect()
}
