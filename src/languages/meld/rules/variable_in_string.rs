use super::{Context, Diagnostic, Edit, Form, Rule, Site, Span, rule};

rule! {
    /// A plain string holds a `{{variable}}`.
    ///
    /// The specification substitutes only in templates, while Meld's reader leaves the string to be
    /// resolved later. Backticks mean the same to both.
    ///
    /// The unsafe fix changes the quotes to backticks.
    "meld-variable-in-string": Warning, Lint,
    bad: "@text name = \"Ada\"\n@text line = \"Dear {{name}}\"",
    good: "@text name = \"Ada\"\n@text line = `Dear {{name}}`",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut reported = None;
    context.each_use(|usage| {
        let is_variable =
            usage.site == Site::String && matches!(usage.reference.form, Form::Braced { .. });
        let string = Some(usage.node)
            .filter(|string| is_variable && reported.replace(string.span) != Some(string.span))?;
        let finding = Diagnostic::new(usage.reference.span, "a plain string takes no variables")
            .with_help("put the text in backticks");
        let quotes = [string.span.start(), string.span.end() - 1];
        Some(match string.raw.contains('`') {
            true => finding,
            false => finding.with_unsafe_fix(
                "use backticks",
                quotes.map(|at| Edit::replace(Span::sized(at, 1), "`")),
            ),
        })
    })
}
