use super::context::is_in_capitals;
use super::{Context, Diagnostic, Kind, Rule, code, rule};

rule! {
    /// A command is called or described, but never defined.
    ///
    /// `$name` in capitals and without arguments may be a variable of the shell, and is not
    /// reported.
    ///
    /// The unsafe fix writes the name that was probably meant.
    "meld-undefined-command": Error, Lint,
    bad: "@run [$today]",
    good: "@define today = @run [date]\n@run [$today]",
}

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
        let finding = Diagnostic::new(span, format!("there is no command {}", code(name)));
        context.advise(finding.with_help("define it with `@define`"), name, [], |entry| {
            entry.command.is_some()
        })
    });
    findings.collect()
}
