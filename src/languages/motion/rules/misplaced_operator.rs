use super::{Diagnostic, Program, Rule, rule};
use crate::engine::Capped;

rule! {
    /// An operator stands where a value is needed.
    ///
    /// An operator may only head a list. It cannot stand between its operands or be passed to a
    /// function.
    "motion-misplaced-operator": Error, Lint,
    bad: "(print (1 + 2))",
    good: "(print (+ 1 2))",
}

fn check(program: &Program) -> Vec<Diagnostic> {
    let findings = program.operator_values.iter().map(|item| {
        Diagnostic::new(item.span, format!("`{}` is not a value", item.raw))
            .with_help(format!("put it first in its list: `({} a b)`", item.raw))
    });
    findings.capped()
}
