use super::{Context, Diagnostic, Entry, Kind, Rule, Site, code, rule};

rule! {
    /// A command's body uses a name that is neither its parameter nor a variable.
    ///
    /// The body of a `@define` sees its own parameters and the variables of the file.
    ///
    /// The unsafe fix writes the name that was probably meant.
    "meld-undefined-parameter": Error, Lint,
    bad: "@define count = @run [wc {{file}}]",
    good: "@define count(file) = @run [wc {{file}}]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_use(|usage| {
        let is_in_body = usage.block.kind == Kind::DefineDirective && usage.site != Site::String;
        let name = usage.reference.name;
        (is_in_body && context.is_undefined(usage)).then(|| {
            let message = format!("there is no parameter or variable {}", code(name));
            let finding = Diagnostic::new(usage.reference.span, message)
                .with_help("add it to the command's parameters");
            context.advise(
                finding,
                name,
                usage.block.parameters().map(|it| it.raw),
                Entry::is_value,
            )
        })
    })
}
