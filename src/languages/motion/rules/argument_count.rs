use super::{Diagnostic, Item, Program, Rule, code, plural, rule};
use crate::engine::Capped;
use crate::languages::motion::forms::Role;

rule! {
    /// A call gives one of the file's own functions too many or too few arguments.
    ///
    /// A function or macro takes exactly as many arguments as it has parameters. Keywords do not
    /// count. A name that the file defines with different counts, or as an alias, is not checked.
    "motion-argument-count": Error, Lint,
    bad: "(defun area (w h) (* w h))\n(area 3)",
    good: "(defun area (w h) (* w h))\n(area 3 4)",
}

fn check(program: &Program) -> Vec<Diagnostic> {
    let mut signatures = rustc_hash::FxHashMap::<String, Option<(usize, &Item)>>::default();
    for definition in program.definitions.iter().filter(|it| it.role != Role::Variable) {
        let own = definition.parameters.map(|list| (list.positional().count(), list));
        let known = signatures.entry(definition.name.name().unwrap_or_default()).or_insert(own);
        *known = known.filter(|&(count, _)| own.is_some_and(|(own, _)| own == count));
    }
    let findings = program.calls.iter().filter_map(|call| {
        let (count, parameters) = (*signatures.get(&call.head.name()?)?)?;
        let given = call.arguments.len();
        (given != count).then(|| {
            let (name, wanted) = (code(call.head.raw), plural(count, "argument"));
            Diagnostic::new(call.head.span, format!("{name} takes {wanted}, but gets {given}"))
                .with_related(parameters.span, "its parameters")
        })
    });
    findings.capped()
}
