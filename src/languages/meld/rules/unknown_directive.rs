use super::{Context, Diagnostic, Kind, Rule, Span, code, rule};
use crate::languages::meld::syntax::{self, DIRECTIVES, directive_keyword};
use crate::text::{LINE_BREAKS, line_end, nearest};

rule! {
    /// A line starts with `@` and a word that is not a directive.
    ///
    /// The specification has such a line as prose, but Meld's reader stops at it. Indent it if it
    /// is prose. A directive with a capital, such as `@Text name = "Ada"`, is prose to both.
    ///
    /// The unsafe fix writes the directive that was probably meant, if the line then parses.
    "meld-unknown-directive": Warning, Lint,
    bad: "@txet name = \"Ada\"",
    good: "@text name = \"Ada\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    [unknown_words(context), capitalised(context)].concat()
}

fn capitalised(context: &Context) -> Vec<Diagnostic> {
    let paragraphs = context.document.blocks.iter().filter(|it| it.kind == Kind::Prose);
    let keywords =
        paragraphs.flat_map(|it| it.raw.split(LINE_BREAKS)).filter_map(directive_keyword);
    let findings = keywords.filter(|it| it[1..].starts_with(char::is_uppercase)).map(|keyword| {
        let message = format!("{} is not a directive, so this line is prose", code(keyword));
        Diagnostic::new(Span::of_part(context.text, keyword), message)
            .with_help(format!("write {}", code(&keyword.to_lowercase())))
    });
    findings.collect()
}

fn unknown_words(context: &Context) -> Vec<Diagnostic> {
    context.each_node(|node| {
        let node = Some(node).filter(|node| node.kind == Kind::UnknownDirective)?;
        let finding = Diagnostic::new(node.span, format!("{} is not a directive", code(node.raw)));
        let help = format!(
            "indent the line if it is prose; the directives are `{}`",
            DIRECTIVES.join("`, `")
        );
        let near = nearest(node.raw, DIRECTIVES);
        // The rest of the line may not suit that directive.
        let rest = &context.text[node.span.end()..line_end(context.text, node.span.end())];
        let would_parse = near.is_some_and(|near| {
            syntax::parse(&format!("{near}{rest}"), Default::default()).errors.is_empty()
        });
        Some(finding.with_help(help).did_you_mean_at(would_parse.then_some(node.span), near))
    })
}
