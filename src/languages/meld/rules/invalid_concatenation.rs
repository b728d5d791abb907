use super::{BLANKS, Context, Diagnostic, Edit, Kind, Node, Rule, rule};
use crate::engine::Capped;

rule! {
    /// `++` lacks its spaces, or joins something that is not text.
    ///
    /// It needs a space on each side, and joins strings, templates, variables and `@embed`.
    ///
    /// The unsafe fix adds the spaces.
    "meld-invalid-concatenation": Error, Lint,
    bad: "@text both = \"a\"++\"b\"",
    good: "@text both = \"ab\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let concatenations =
        context.each_node(|node| (node.kind == Kind::Concatenation).then_some(node));
    let parts = concatenations.into_iter().flat_map(|node| &node.children);
    parts.filter_map(|part| fault(context.text, part)).capped()
}

fn fault(text: &str, part: &Node) -> Option<Diagnostic> {
    match part.kind {
        Kind::Mark => {
            let pad = |is_spaced: bool| if is_spaced { "" } else { " " };
            let before = pad(text[..part.span.start()].ends_with(BLANKS));
            let after = pad(text[part.span.end()..].starts_with(BLANKS));
            let edit = Edit::replace(part.span, format!("{before}++{after}"));
            (edit.content != part.raw).then(|| {
                Diagnostic::new(part.span, "`++` needs a space on each side")
                    .with_help("write `a ++ b`")
                    .with_unsafe_fix("add the spaces", [edit])
            })
        }
        Kind::Object | Kind::Command | Kind::Run | Kind::Number | Kind::Boolean | Kind::Null => {
            Some(
                Diagnostic::new(part.span, "`++` cannot join this")
                    .with_help("give it a name, and use that in a template in backticks"),
            )
        }
        _ => None,
    }
}
