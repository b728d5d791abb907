use super::{Context, Diagnostic, Form, QUOTES, Rule, rule};
use crate::languages::meld::syntax::references::scan;

rule! {
    /// An argument of a command is not a plain variable or string.
    ///
    /// The specification allows no field access in an argument. Put the field in a text variable
    /// first. Strings and path variables are accepted, as Meld's manual has them.
    "meld-invalid-argument": Warning, Lint,
    bad: "\
@data job = { log: \"a.txt\" }
@define count(file) = @run [wc {{file}}]
@run [$count({{job.log}})]",
    good: "\
@data job = { log: \"a.txt\" }
@text log = `{{job.log}}`
@define count(file) = @run [wc {{file}}]
@run [$count({{log}})]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let arguments = context.uses.calls.iter().flat_map(|call| call.arguments.iter().flatten());
    let findings = arguments.filter_map(|&argument| {
        let (message, help) = match scan(context.text, argument).first() {
            _ if argument.of(context.text).starts_with(QUOTES) => return None,
            Some(reference) if matches!(reference.form, Form::Braced { has_fields: true, .. }) => (
                "an argument cannot reach into a field",
                "put the field in a `@text` variable first",
            ),
            _ if argument.of(context.text).starts_with(['{', '$', '#']) => return None,
            _ => ("this argument is not a variable or string", "write `{{name}}`, or quote it"),
        };
        Some(Diagnostic::new(argument, message).with_help(help))
    });
    findings.collect()
}
