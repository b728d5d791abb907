//! The lint rules. A rule is one file, and its entry in `RULES`.

mod argument_count;
mod duplicate_binding;
mod duplicate_definition;
mod ignored_operand;
mod invalid_literal;
mod malformed_form;
mod misplaced_operator;
mod reader_conflict;
mod unused_binding;

use super::program::Program;
use super::suppressions;
use super::syntax::Document;
use crate::diagnostic::{self, Diagnostic, RuleInfo};
use crate::engine::suppression;
use crate::options::LintOptions;

pub struct Rule {
    pub info: RuleInfo,
    check: fn(&Program) -> Vec<Diagnostic>,
}

pub static RULES: &[&Rule] = &[
    &argument_count::RULE,
    &duplicate_binding::RULE,
    &duplicate_definition::RULE,
    &ignored_operand::RULE,
    &invalid_literal::RULE,
    &malformed_form::RULE,
    &misplaced_operator::RULE,
    &reader_conflict::RULE,
    &unused_binding::RULE,
];

pub fn lint(document: Document, options: &LintOptions) -> Vec<Diagnostic> {
    if !document.errors.is_empty() {
        return document.errors;
    }
    let program = Program::of(&document);
    let found = RULES.iter().flat_map(|rule| {
        (rule.check)(&program).into_iter().map(|finding| finding.of_rule(&rule.info))
    });
    let mut findings = options.grade(found).collect();
    suppression::apply(document.text, &suppressions::find(&document), &mut findings, options);
    diagnostic::sort(&mut findings);
    findings
}
