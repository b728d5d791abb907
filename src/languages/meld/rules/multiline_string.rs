use super::{Context, Diagnostic, Kind, Rule, rule};
use crate::text::has_line_break;

rule! {
    /// A string runs over more than one line.
    ///
    /// The specification forbids it and Meld's reader allows it. Often a closing quote is missing.
    /// Use `[[ ]]` for text of several lines.
    "meld-multiline-string": Warning, Lint,
    bad: "@text verse = \"one\ntwo\"",
    good: "@text verse = [[one\ntwo]]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_node(|node| {
        (matches!(node.kind, Kind::String | Kind::Key) && has_line_break(node.raw)).then(|| {
            Diagnostic::new(node.span, "this string does not end on its line")
                .with_help("close it, or write the text between `[[` and `]]`")
        })
    })
}
