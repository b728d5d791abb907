use super::{Context, Diagnostic, Rule, code, rule};
use crate::text::plural;

rule! {
    /// A command gets too many or too few arguments.
    ///
    /// Every parameter of a command is required.
    "meld-argument-count": Error, Lint,
    bad: "@define count(file) = @run [wc {{file}}]\n@run [$count]",
    good: "@define count(file) = @run [wc {{file}}]\n@run [$count(\"a.txt\")]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.uses.calls.iter().filter_map(|call| {
        let wanted = context.entry(call.name)?.command??;
        let given = call.arguments.as_ref().map_or(0, Vec::len);
        (given != wanted).then(|| {
            let (name, wanted) = (code(call.name), plural(wanted, "argument"));
            Diagnostic::new(call.name_span, format!("{name} takes {wanted}, but gets {given}"))
                .with_help("give one argument for each parameter of its `@define`")
        })
    });
    findings.collect()
}
