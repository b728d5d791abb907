//! `limit-exceeded` for a value on which its pattern gave no answer.

use motly_patterns::Obstacle;

use super::{Context, Diagnostic, Fault, Violation, Worded, code};
use crate::diagnostic::general;

/// Only a pattern that tries far too many ways can reach the limit on a value of this length.
const SHORT_VALUE: usize = 500;

pub fn findings(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let Fault::SlowPattern(pattern) = fault else { return None };
    let length = context.model.value(node)?.value().as_text()?.chars().count();
    let (cause, help) = match pattern.obstacle() {
        Obstacle::BackReference if length <= SHORT_VALUE => (
            "the pattern tries too many ways to match it".to_owned(),
            r"beside a back-reference, avoid repeating a group that itself repeats, as in `(a+)+\1`",
        ),
        Obstacle::BackReference => (
            format!("{length} characters are too many for this pattern's back-reference"),
            "shorten the value, start the pattern with `^`, or do without the back-reference",
        ),
        Obstacle::Size => (
            format!("the pattern is too large for a value of {length} characters"),
            "use fewer lookarounds, and `MAX_LENGTH` in place of a large count such as `{1,5000}`",
        ),
    };
    let (path, pattern) = (context.model.path(node), code(&pattern.text));
    let message = format!(
        "{path} was not checked against {pattern}, which reached the limit of steps: {cause}"
    );
    let finding = context.at_value(node, message).with_help(help);
    Some((finding.of_rule(&general::LIMIT_EXCEEDED), "the schema's rule"))
}
