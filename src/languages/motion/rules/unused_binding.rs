use super::{Diagnostic, Program, Rule, code, rule};
use crate::engine::Capped;
use crate::languages::motion::forms::Binder;

rule! {
    /// A parameter or local name is never used.
    ///
    /// This covers parameters, `let` and `with`. The names that `dotimes`, `map`, `carry` and `use`
    /// need are not reported. Nor is a name that some function of the file uses without binding or
    /// defining it, since that function may take it from its caller.
    "motion-unused-binding": Warning, Lint,
    bad: "(let ((w 3) (h 4)) (* w w))",
    good: "(let ((w 3) (h 4)) (* w h))",
}

fn check(program: &Program) -> Vec<Diagnostic> {
    let defined: rustc_hash::FxHashSet<String> =
        program.definitions.iter().filter_map(|definition| definition.name.name()).collect();
    let findings =
        program.bindings.iter().filter(|binding| !binding.is_used).filter_map(|binding| {
            let name = binding.name.name()?;
            let what = match binding.binder {
                _ if program.free_in_functions.contains(&name) && !defined.contains(&name) => None,
                Binder::Obligatory => None,
                Binder::Parameter => Some("parameter"),
                Binder::Local => Some("binding"),
            }?;
            let message = format!("the {what} {} is never used", code(binding.name.raw));
            Some(Diagnostic::new(binding.name.span, message).with_help("use it or remove it"))
        });
    findings.capped()
}
