use super::references::unresolved;
use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "unresolved-clone-reference",
        severity: Severity::Error,
        scope: Scope::Evaluation,
        summary: "A clone has nothing to copy.",
        explanation: "\
The source of `a := $path` must exist at that point, or else at the end of the file.

The unsafe fix uses a near name, if there is one.",
        companions: &[],
        bad: "\
defaults { retries = 3 }
api := $default
",
        good: "\
defaults { retries = 3 }
api := $defaults
",
    },
    check: Some(check),
};

fn check(context: &Context) -> Vec<Diagnostic> {
    let model = context.model;
    model
        .facts
        .unresolved_clones
        .iter()
        .filter_map(|&(site, miss)| unresolved(model, site, miss))
        .collect()
}
