use super::context::is_in_capitals;
use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::meld::syntax::Kind;
use crate::text::code;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "meld-undefined-command",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "A command is called or described, but never defined.",
        explanation: "\
`$name` in capitals and without arguments may be a variable of the shell, and is not reported.",
        companions: &[],
        bad: "\
@run [$today]
",
        good: "\
@define today = @run [date]
@run [$today]
",
    },
    check,
};

fn check(context: &Context) -> Vec<Diagnostic> {
    let called = context
        .uses
        .calls
        .iter()
        .filter(|call| call.arguments.is_some() || !is_in_capitals(call.name));
    let described = context.each_node(|node| {
        let is_metadata = node.kind == Kind::DefineDirective && node.child(Kind::Field).is_some();
        node.child(Kind::Name).filter(|_| is_metadata).map(|name| (name.raw, name.span))
    });
    let names = called.map(|call| (call.name, call.name_span)).chain(described);
    let findings = names.filter(|(name, _)| context.is_unknown(name)).map(|(name, span)| {
        let help =
            context.advice(name, |entry| entry.command.is_some(), "define it with `@define`");
        Diagnostic::new(span, format!("there is no command {}", code(name))).with_help(help)
    });
    findings.collect()
}
