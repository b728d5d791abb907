use super::{Context, Diagnostic, Kind, QUOTES, Rule, rule};

rule! {
    /// Text follows a complete directive on its line.
    ///
    /// Meld's reader puts it in the output as prose. That includes a remark after `>>` or `#`: a
    /// comment needs a line of its own. A backslash does not escape a quote, so `\"` ends a string
    /// early.
    "meld-trailing-text": Warning, Lint,
    bad: "@text name = \"Ada\" >> the author",
    good: ">> the author\n@text name = \"Ada\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_node(|node| {
        let node = Some(node).filter(|node| node.kind == Kind::TrailingText)?;
        let before = context.text[..node.span.start()].strip_suffix(QUOTES);
        let help = if before.is_some_and(|before| before.ends_with('\\')) {
            "strings have no escapes: put the text in another kind of quotes"
        } else if node.raw.starts_with(['>', '#']) {
            "put a comment on a line of its own, after `>> `"
        } else {
            "move it to a line of its own, or remove it"
        };
        Some(Diagnostic::new(node.span, "this text is not part of the directive").with_help(help))
    })
}
