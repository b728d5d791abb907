use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::meld::syntax::Kind;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "meld-empty-command",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "A `@run` has no command.",
        explanation: "\
The specification forbids empty brackets.",
        companions: &[],
        bad: "\
@run []
",
        good: "\
@run [date]
",
    },
    check,
};

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_node(|node| {
        let command = node.child(Kind::Command).filter(|_| node.raw.starts_with("@run"))?;
        command.raw.chars().all(|c| c == '[' || c == ']' || c.is_whitespace()).then(|| {
            Diagnostic::new(command.span, "this command is empty")
                .with_help("write a command between the brackets, or remove the directive")
        })
    })
}
