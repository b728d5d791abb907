//! The lint rules. A rule is one file, and its entry in `RULES`.

mod absorbed_prose;
mod argument_count;
mod circular_import;
mod context;
mod empty_command;
mod invalid_argument;
mod invalid_concatenation;
mod invalid_definition;
mod invalid_heading_level;
mod invalid_path;
mod invalid_reference;
mod invalid_value;
mod misplaced_import;
mod missing_embed;
mod missing_section;
mod multiline_string;
mod outdated_variable;
mod reader_conflict;
mod trailing_text;
mod undefined_command;
mod undefined_in_prose;
mod undefined_parameter;
mod undefined_variable;
mod unknown_directive;
mod unpaired_quote;
mod unresolved_import;
mod unsupported_directive;
mod unused_parameter;
mod variable_in_string;
mod wrong_kind;

use context::Context;

use super::scope::Fault;
use super::suppressions;
use super::syntax::Document;
use crate::diagnostic::{self, Diagnostic, RuleInfo};
use crate::engine::suppression;
use crate::languages::LintContext;
use crate::limits::MAX_NESTING;

pub struct Rule {
    pub info: RuleInfo,
    check: fn(&Context) -> Vec<Diagnostic>,
}

pub static RULES: &[&Rule] = &[
    &absorbed_prose::RULE,
    &argument_count::RULE,
    &circular_import::RULE,
    &empty_command::RULE,
    &invalid_argument::RULE,
    &invalid_concatenation::RULE,
    &invalid_definition::RULE,
    &invalid_heading_level::RULE,
    &invalid_path::RULE,
    &invalid_reference::RULE,
    &invalid_value::RULE,
    &misplaced_import::RULE,
    &missing_embed::RULE,
    &missing_section::RULE,
    &multiline_string::RULE,
    &outdated_variable::RULE,
    &reader_conflict::RULE,
    &trailing_text::RULE,
    &undefined_command::RULE,
    &undefined_in_prose::RULE,
    &undefined_parameter::RULE,
    &undefined_variable::RULE,
    &unknown_directive::RULE,
    &unpaired_quote::RULE,
    &unresolved_import::RULE,
    &unsupported_directive::RULE,
    &unused_parameter::RULE,
    &variable_in_string::RULE,
    &wrong_kind::RULE,
];

pub fn lint(document: Document, lint: &LintContext) -> Vec<Diagnostic> {
    if !document.errors.is_empty() {
        return document.errors;
    }
    let context = Context::new(&document, lint.resolver);
    let mut findings: Vec<Diagnostic> = too_deep(&context).collect();
    for Rule { info, check } in RULES {
        let found = lint.options.severity_of(info).map(|_| check(&context)).unwrap_or_default();
        findings.extend(lint.options.grade(found.into_iter().map(|it| it.of_rule(info))));
    }
    suppression::apply(document.text, &suppressions::find(&document), &mut findings, lint.options);
    diagnostic::sort(&mut findings);
    findings
}

fn too_deep(context: &Context) -> impl Iterator<Item = Diagnostic> {
    context.scope.faults.iter().filter(|(_, fault)| *fault == Fault::TooDeep).map(|&(span, _)| {
        Diagnostic::new(span, format!("imports chain past the limit of {MAX_NESTING} files"))
            .of_rule(&crate::diagnostic::general::LIMIT_EXCEEDED)
    })
}
