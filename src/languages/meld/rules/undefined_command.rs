use super::context::is_in_capitals;
use super::{Context, Diagnostic, Kind, Rule, Span, code, rule};
use crate::engine::Capped;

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
    let sure = names.filter_map(|(name, span)| finding(context, name, span));
    let inner = context.inner_calls().filter_map(|it| finding(context, it.name, it.name_span));
    sure.chain(inner.map(|finding| finding.mild_if(true))).capped()
}

fn finding(context: &Context, name: &str, span: Span) -> Option<Diagnostic> {
    if !context.is_unknown(name) {
        return None;
    }
    let finding = Diagnostic::new(span, format!("there is no command {}", code(name)))
        .with_help("define it with `@define`");
    Some(context.advise(finding, name, [], |entry| entry.command.is_some()))
}
