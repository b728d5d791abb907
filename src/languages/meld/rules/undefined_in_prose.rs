use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::meld::scope::Entry;
use crate::languages::meld::uses::Site;
use crate::text::code;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "meld-undefined-in-prose",
        severity: Severity::Warning,
        scope: Scope::Lint,
        summary: "Prose holds a `{{name}}` that is not defined.",
        explanation: "\
Meld's reader substitutes variables in prose, although the specification has them as plain text
there. A reference in a code span is not reported.",
        companions: &[],
        bad: "\
Dear {{name}},
",
        good: "\
@text name = \"Ada\"
Dear {{name}},
",
    },
    check,
};

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_use(|usage| {
        let reference = usage.reference;
        (usage.site == Site::Prose && !reference.is_in_code && context.is_undefined(usage)).then(
            || {
                let otherwise = "define it with `@text` or `@data`, or put the text in a fence";
                Diagnostic::new(
                    reference.span,
                    format!("there is no variable {}", code(reference.name)),
                )
                .with_help(context.advice(
                    reference.name,
                    Entry::is_value,
                    otherwise,
                ))
            },
        )
    })
}
