//! The lint rules. A rule is one file, and its entry in `RULES`.

mod boolean_string;
mod duplicate_item;
mod duplicate_key;
mod leading_zero;
mod refused_by_reference;
mod single_quotes;
mod split_value;
mod stray_comma;
mod stray_semicolon;
mod trailing_space;
mod undefined_variable;
mod unused_hidden_item;
mod useless_escape;

use super::syntax::{Document, suppressions};
use crate::diagnostic::{self, Diagnostic, RuleInfo, Scope, Severity};
use crate::engine::suppression;
use crate::options::LintOptions;

pub struct Rule {
    pub info: RuleInfo,
    check: fn(&Document) -> Vec<Diagnostic>,
    /// Whether `eval` and `convert` warn too, because the data may not be what was meant.
    casts_doubt: bool,
}

pub static RULES: &[&Rule] = &[
    &boolean_string::RULE,
    &duplicate_item::RULE,
    &duplicate_key::RULE,
    &leading_zero::RULE,
    &refused_by_reference::RULE,
    &single_quotes::RULE,
    &split_value::RULE,
    &stray_comma::RULE,
    &stray_semicolon::RULE,
    &trailing_space::RULE,
    &undefined_variable::RULE,
    &unused_hidden_item::RULE,
    &useless_escape::RULE,
];

fn run(document: &Document, is_wanted: impl Fn(&RuleInfo) -> bool) -> Vec<Diagnostic> {
    let named = |rule: &&'static Rule| {
        let name = &rule.info;
        (rule.check)(document).into_iter().map(move |finding| finding.of_rule(name))
    };
    let mut findings: Vec<_> =
        RULES.iter().filter(|rule| is_wanted(&rule.info)).flat_map(named).collect();
    diagnostic::sort(&mut findings);
    findings
}

pub fn lint(document: &Document, options: &LintOptions) -> Vec<Diagnostic> {
    let findings = run(document, |rule| options.severity_of(rule).is_some());
    let mut findings = options.grade(findings).collect();
    suppression::apply(document.text, &suppressions::find(document), &mut findings, options);
    diagnostic::sort(&mut findings);
    findings
}

/// The faults that leave a document without a value. No setting or comment hides them.
pub fn evaluation_errors(document: &Document) -> Vec<Diagnostic> {
    run(document, |rule| rule.scope == Scope::Evaluation)
}

pub fn doubts(document: &Document, options: &LintOptions) -> impl Iterator<Item = Diagnostic> {
    lint(document, options)
        .into_iter()
        .filter(|finding| {
            RULES.iter().any(|rule| rule.casts_doubt && rule.info.name == finding.rule)
        })
        .map(|finding| Diagnostic { severity: Severity::Warning, ..finding })
}
