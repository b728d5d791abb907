use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, rule_info};
use crate::text::{code, nearest};

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// The `#!` line has a key other than `schema` and `url`.
        ///
        /// No tool reads such a key. The unsafe fix uses a near name, if there is one.
        "unknown-directive-key": Warning, Lint,
        bad: "\
#! shema=motly-config
target = spec",
        good: "\
#! schema=motly-config
target = spec",
    },
    check: Some(check),
};

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings =
        context.directive.iter().flat_map(|directive| &directive.unknown_keys).map(|key| {
            let finding =
                Diagnostic::new(key.span, format!("the directive has no key {}", code(&key.text)));
            match nearest(&key.text, ["schema", "url"]) {
                Some(near) => finding.correcting_to(near),
                None => finding
                    .with_help("its keys are `schema` and `url`; for a comment, drop the `!`"),
            }
        });
    findings.collect()
}
