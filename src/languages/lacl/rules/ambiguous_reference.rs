use super::{Context, Diagnostic, Fault, Miss, Rule, code, rule};

rule! {
    /// A reference fits several fields, and none of them is in scope.
    ///
    /// Name the section too. A field in scope is never ambiguous: the nearest one hides the others.
    "lacl-ambiguous-reference": Error, Evaluation,
    bad: "\
# web
port = 80
# mail
port = 25
# probe
target := port",
    good: "\
# web
port = 80
# mail
port = 25
# probe
target := web.port",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, typed, fault| {
        let Fault::Reference(Miss::Ambiguous([one, other])) = fault else { return None };
        let help = format!("say which, as in {} or {}", code(one), code(other));
        Some(Diagnostic::new(span, format!("{} fits several fields", code(typed))).with_help(help))
    })
}
