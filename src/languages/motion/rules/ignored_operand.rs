use super::{Diagnostic, Program, Rule, rule};
use crate::engine::Capped;

rule! {
    /// `and` or `or` has more than two operands.
    ///
    /// Unlike those of other Lisps, Motion's `and` and `or` look at two operands and ignore the
    /// rest. Nest them instead.
    "motion-ignored-operand": Warning, Lint,
    bad: "(or a b c)",
    good: "(or a (or b c))",
}

fn check(program: &Program) -> Vec<Diagnostic> {
    let findings = program.calls.iter().filter_map(|call| {
        let ignored = call.arguments.get(2)?.span.to(call.arguments.last()?.span);
        let name = call.head.name()?;
        (matches!(name.as_str(), "and" | "or") && !program.own_functions.contains(&name)).then(
            || {
                Diagnostic::new(ignored, format!("`{name}` ignores all but its first two operands"))
                    .with_help(format!("nest them: `({name} a ({name} b c))`"))
            },
        )
    });
    findings.capped()
}
