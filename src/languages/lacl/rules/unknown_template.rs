use super::{Context, Diagnostic, Fault, Rule, code, rule};
use crate::languages::lacl::references::is_name;

rule! {
    /// An `@insert` names no template.
    ///
    /// The template must be defined in the same file, above or below.
    ///
    /// The unsafe fix writes the name that was probably meant.
    "lacl-unknown-template": Error, Evaluation,
    bad: "\
@template logging
level = info
@end
@insert loging",
    good: "\
@template logging
level = info
@end
@insert logging",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, typed, fault| {
        let Fault::UnknownTemplate = fault else { return None };
        let names = context.document.templates.iter().map(|it| it.name.of(context.text));
        let finding = Diagnostic::new(span, format!("there is no template {}", code(typed)))
            .with_help("define it between `@template name` and `@end`");
        Some(
            finding.did_you_mean(
                context.faults.speller.nearest(typed, names.filter(|it| is_name(it))),
            ),
        )
    })
}
