use super::{Diagnostic, Program, Rule, code, rule};
use crate::engine::Capped;
use crate::languages::motion::forms::Role;

rule! {
    /// A function or variable is defined twice.
    ///
    /// Names ignore case. Functions, macros and aliases share one set of names, and variables and
    /// constants another. A definition inside a test, loop or function may never run, so it does
    /// not count.
    "motion-duplicate-definition": Warning, Lint,
    bad: "(defvar limit 10)\n(defvar LIMIT 20)",
    good: "(defvar limit 10)\n(set limit 20)",
}

fn check(program: &Program) -> Vec<Diagnostic> {
    let mut first_places = rustc_hash::FxHashMap::default();
    let certain = program.definitions.iter().filter(|definition| definition.always_runs);
    let findings = certain.filter_map(|definition| {
        let (name, is_variable) = (definition.name, definition.role == Role::Variable);
        let first = *first_places.entry((name.name(), is_variable)).or_insert(name.span);
        (first != name.span).then(|| {
            Diagnostic::new(name.span, format!("{} is already defined", code(name.raw)))
                .with_related(first, "first defined here")
                .with_help(match is_variable {
                    true => "rename it, or change the variable with `set`; names ignore case",
                    false => "rename or remove one of them; names ignore case",
                })
        })
    });
    findings.capped()
}
