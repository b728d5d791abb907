use rustc_hash::FxHashSet;

use super::{Context, Diagnostic, Form, Kind, Rule, Span, code, rule};
use crate::engine::Capped;

rule! {
    /// A command never uses one of its parameters.
    ///
    /// The specification wants each parameter to appear in the body, as `{{name}}`.
    "meld-unused-parameter": Warning, Lint,
    bad: "@define count(file) = @run [wc]",
    good: "@define count(file) = @run [wc {{file}}]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mentions =
        context.uses.references.iter().filter(|usage| usage.reference.form != Form::Dollar);
    let used: FxHashSet<(Span, &str)> =
        mentions.map(|usage| (usage.block.span, usage.reference.name)).collect();
    let commands =
        context.document.directives().filter(|define| define.child(Kind::Field).is_none());
    let parameters =
        commands.flat_map(|define| define.parameters().map(|parameter| (define.span, parameter)));
    let findings = parameters
        .filter(|(define, parameter)| !used.contains(&(*define, parameter.raw)))
        .map(|(_, parameter)| {
            let reference = code(&format!("{{{{{}}}}}", parameter.raw));
            Diagnostic::new(
                parameter.span,
                format!("the parameter {} is never used", code(parameter.raw)),
            )
            .with_help(format!("write {reference} in the command, or remove the parameter"))
        });
    findings.capped()
}
