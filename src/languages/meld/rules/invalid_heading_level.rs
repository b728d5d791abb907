use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::meld::syntax::Kind;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "meld-invalid-heading-level",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "`as` asks for a heading level that does not exist.",
        explanation: "\
Markdown has six levels.",
        companions: &[("notes.md", "# Notes\n")],
        bad: "\
@embed [notes.md] as #######
",
        good: "\
@embed [notes.md] as ###
",
    },
    check,
};

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_node(|node| {
        (node.kind == Kind::HeadingLevel && node.raw.len() > 6).then(|| {
            Diagnostic::new(node.span, format!("there is no heading level {}", node.raw.len()))
                .with_help("write one to six `#`")
        })
    })
}
