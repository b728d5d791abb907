use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::code;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "schema-not-found",
        severity: Severity::Error,
        scope: Scope::Lint,
        summary: "The directive's `url` names a file that does not exist.",
        explanation: "\
A relative `url` is taken from the folder of the file that holds it.",
        bad: "\
#! url=\"./missing.motly\"
port = 8080
",
        good: "\
#! schema=motly-config
target = spec
",
    },
    check: Some(check),
};

fn check(context: &Context) -> Vec<Diagnostic> {
    let url = context.directive.as_ref().and_then(|directive| directive.url.as_ref());
    url.filter(|url| {
        !url.text.contains("://")
            && !url.text.starts_with("file:")
            && context.lint.resolver.is_missing(&url.text)
    })
    .map(|url| {
        Diagnostic::new(url.span, format!("the schema {} does not exist", code(&url.text)))
            .with_help("the path is taken from this file's own folder")
    })
    .into_iter()
    .collect()
}
