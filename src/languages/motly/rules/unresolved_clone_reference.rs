use super::references::unresolved;
use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, rule_info};

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// A clone has nothing to copy.
        ///
        /// The source of `a := $path` must exist at that point, or else at the end of the file.
        ///
        /// The unsafe fix uses a near name, if there is one.
        "unresolved-clone-reference": Error, Evaluation,
        bad: "\
defaults { retries = 3 }
api := $default",
        good: "\
defaults { retries = 3 }
api := $defaults",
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
