use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::meld::syntax::Kind;
use crate::text::Span;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "meld-misplaced-import",
        severity: Severity::Warning,
        scope: Scope::Lint,
        summary: "An `@import` is not at the top of its file.",
        explanation: "\
The specification wants imports first, although Meld's reader takes them anywhere. Comments,
headings and `@path` directives may stand above them.",
        companions: &[("shared.meld", "@text team = \"Core\"\n")],
        bad: "\
@text name = \"Ada\"
@import [shared.meld]
",
        good: "\
@import [shared.meld]
@text name = \"Ada\"
",
    },
    check,
};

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
    findings.collect()
}
