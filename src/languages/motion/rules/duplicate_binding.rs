use super::{Diagnostic, Program, Rule, code, rule};
use crate::engine::Capped;

rule! {
    /// One form binds a name twice.
    ///
    /// Names ignore case, so `n` and `N` are one parameter, and only one of the two values can be
    /// reached. Binding a name again in an inner form is not reported.
    "motion-duplicate-binding": Error, Lint,
    bad: "(defun add (n N) (+ n N))",
    good: "(defun add (n m) (+ n m))",
}

fn check(program: &Program) -> Vec<Diagnostic> {
    let findings = program.bindings.iter().filter_map(|binding| {
        let name = binding.name;
        Some(
            Diagnostic::new(name.span, format!("{} is bound twice", code(name.raw)))
                .with_related(binding.twin?.span, "first bound here")
                .with_help("rename one of them; names ignore case"),
        )
    });
    findings.capped()
}
