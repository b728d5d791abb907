use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::meld::syntax::{DIRECTIVES, Kind};
use crate::text::{code, nearest};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "meld-unknown-directive",
        severity: Severity::Warning,
        scope: Scope::Lint,
        summary: "A line starts with `@` and a word that is not a directive.",
        explanation: "\
The specification has such a line as prose, but Meld's reader stops at it. Indent it if it is prose.",
        companions: &[],
        bad: "\
@txet name = \"Ada\"
",
        good: "\
@text name = \"Ada\"
",
    },
    check,
};

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_node(|node| {
        let node = Some(node).filter(|node| node.kind == Kind::UnknownDirective)?;
        let finding = Diagnostic::new(node.span, format!("{} is not a directive", code(node.raw)));
        Some(match nearest(node.raw, DIRECTIVES) {
            // No fix: the rest of the line may not suit that directive.
            Some(near) => finding.with_help(format!("did you mean `{near}`?")),
            None => finding.with_help(format!(
                "indent the line if it is prose; the directives are `{}`",
                DIRECTIVES.join("`, `")
            )),
        })
    })
}
