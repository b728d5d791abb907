use super::{Context, Diagnostic, Kind, Rule, Span, rule};
use crate::engine::Capped;

rule! {
    /// An `@import` is not at the top of its file.
    ///
    /// The specification wants imports first, although Meld's reader takes them anywhere. Comments,
    /// headings and `@path` directives may stand above them.
    "meld-misplaced-import": Warning, Lint,
    companions: &[("shared.meld", "@text team = \"Core\"")],
    bad: "@text name = \"Ada\"\n@import [shared.meld]",
    good: "@import [shared.meld]\n@text name = \"Ada\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut body = context.document.blocks.iter().skip_while(|block| match block.kind {
        Kind::Prose => block.raw.lines().all(|line| line.starts_with('#')),
        Kind::Comment | Kind::ImportDirective | Kind::PathDirective | Kind::TrailingText => true,
        _ => false,
    });
    let Some(first) = body.next() else { return Vec::new() };
    let findings = body.filter(|block| block.kind == Kind::ImportDirective).map(|import| {
        Diagnostic::new(import.span, "this import is not at the top of the file")
            .with_related(Span::empty(first.span.start()), "the file's content starts here")
            .with_help("move it above the first paragraph or directive")
    });
    findings.capped()
}
