use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::meld::scope::Entry;
use crate::languages::meld::syntax::Kind;
use crate::languages::meld::uses::Site;
use crate::text::{code, nearest};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "meld-undefined-parameter",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "A command's body uses a name that is neither its parameter nor a variable.",
        explanation: "\
The body of a `@define` sees its own parameters and the variables of the file.",
        companions: &[],
        bad: "\
@define count = @run [wc {{file}}]
",
        good: "\
@define count(file) = @run [wc {{file}}]
",
    },
    check,
};

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_use(|usage| {
        let is_in_body = usage.block.kind == Kind::DefineDirective && usage.site != Site::String;
        let name = usage.reference.name;
        (is_in_body && context.is_undefined(usage)).then(|| {
            let help = match nearest(name, usage.block.parameters().map(|parameter| parameter.raw))
            {
                Some(near) => format!("did you mean {}?", code(near)),
                None => context.advice(name, Entry::is_value, "add it to the command's parameters"),
            };
            let message = format!("there is no parameter or variable {}", code(name));
            Diagnostic::new(usage.reference.span, message).with_help(help)
        })
    })
}
