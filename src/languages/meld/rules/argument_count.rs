use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::Capped;
use crate::languages::meld::syntax::references::Call;
use crate::text::plural;

rule! {
    /// A command gets too many or too few arguments.
    ///
    /// Every parameter of a command is required. For a call inside a longer command this is a
    /// warning, since the name may be meant for the shell.
    "meld-argument-count": Error, Lint,
    bad: "@define count(file) = @run [wc {{file}}]\n@run [$count]",
    good: "\
@text log = \"a.txt\"
@define count(file) = @run [wc {{file}}]
@run [$count({{log}})]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let whole = context.uses.calls.iter().filter_map(|call| finding(context, call));
    let inner = context.inner_calls().filter_map(|call| finding(context, call));
    whole.chain(inner.map(|finding| finding.mild_if(true))).capped()
}

fn finding(context: &Context, call: &Call) -> Option<Diagnostic> {
    let wanted = context.entry(call.name)?.command??;
    let given = call.arguments.as_ref().map_or(0, Vec::len);
    if given == wanted {
        return None;
    }
    let help = if context.text[call.name_span.end()..].starts_with(" (") {
        "remove the space before the `(`"
    } else {
        "give one argument for each parameter of its `@define`"
    };
    let (name, wanted) = (code(call.name), plural(wanted, "argument"));
    let message = format!("{name} takes {wanted}, but gets {given}");
    Some(Diagnostic::new(call.name_span, message).with_help(help))
}
