use super::{Context, Diagnostic, Form, QUOTES, Rule, Span, code, rule};
use crate::languages::meld::syntax::references::{Call, scan};

rule! {
    /// An argument of a command is not a plain variable.
    ///
    /// The specification allows no literal and no field access in an argument, and no `()` or comma
    /// without one. Put the value in a text variable first.
    ///
    /// A path variable is accepted. So is a string in `@run $name("a")`, a form without brackets that
    /// is newer than the specification.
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
    let (text, mut findings) = (context.text, Vec::new());
    for call in context.uses.calls.iter().chain(context.inner_calls()) {
        let Some(arguments) = &call.arguments else { continue };
        findings.extend(arguments.iter().filter_map(|&it| of_argument(text, call, it)));
        findings.extend(of_list(context, call, arguments));
    }
    let unclosed = context.uses.unclosed_calls.iter().filter(|it| context.is_command(it.name));
    findings.extend(unclosed.map(|call| {
        Diagnostic::new(call.span, format!("the arguments of {} never end", code(call.name)))
            .with_help("close them with `)`")
    }));
    findings
}

fn of_argument(text: &str, call: &Call, argument: Span) -> Option<Diagnostic> {
    const DEFINE: &str = "put it in a `@text` variable, and pass `{{name}}`";
    let is_string = argument.of(text).starts_with(QUOTES);
    let (message, help) = match scan(text, argument).first() {
        _ if is_string && !call.is_in_brackets => return None,
        _ if is_string => ("the specification takes a variable here, not a string", DEFINE),
        Some(reference) if matches!(reference.form, Form::Braced { has_fields: true, .. }) => {
            ("an argument cannot reach into a field", "put the field in a `@text` variable first")
        }
        // `meld-invalid-reference` has a finding for a broken one.
        Some(it) if it.span == argument || matches!(it.form, Form::Invalid(_)) => return None,
        _ if argument.of(text).starts_with('$') => return None,
        Some(_) => (
            "this argument is more than one variable",
            "add a comma, or join the parts in a `@text` variable",
        ),
        None if argument.of(text).is_empty() => ("this argument is empty", "write `{{name}}`"),
        None => ("this argument is not a variable", DEFINE),
    };
    Some(Diagnostic::new(argument, message).with_help(help))
}

fn of_list(context: &Context, call: &Call, arguments: &[Span]) -> Option<Diagnostic> {
    let list = Span::new(call.name_span.end(), call.end);
    let Some(last) = arguments.last() else {
        // With parameters, the finding is that of `meld-argument-count`.
        let takes_none = context.entry(call.name)?.command == Some(Some(0));
        let finding = Diagnostic::new(list, "these parentheses hold no argument");
        return takes_none.then(|| finding.with_help("remove them"));
    };
    let comma = last.end() + context.text[last.end()..call.end].find(',')?;
    let finding = Diagnostic::new(Span::sized(comma, 1), "no argument follows this comma");
    Some(finding.with_help("remove it"))
}
