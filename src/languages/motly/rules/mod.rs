//! The lint rules. A rule is one file, and its entry in `RULES`.

pub mod accidental_flag;
mod bare_boolean;
pub mod circular_reference;
mod clone_absolute_reference;
mod clone_reference_out_of_scope;
mod context;
mod delete_of_missing_key;
mod discarded_properties;
mod duplicate_key;
mod heredoc_indentation;
mod invalid_date;
mod invalid_schema_directive;
mod invisible_character;

mod loader;
mod lossy_number;
mod misplaced_schema_directive;
mod mixed_reference_spelling;
mod references;
pub mod schema;

mod unknown_directive_key;
pub mod unquoted_string;
mod unresolved_clone_reference;
mod unresolved_reference;

mod useless_escape;

use context::Context;

use super::model::Model;
use super::syntax::{self, Document};
use crate::diagnostic::{self, Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::{LintContext, NoFiles};
use crate::options::LintOptions;

pub struct Rule {
    pub info: RuleInfo,
    /// `None` for a rule whose findings come from the parser or another stage.
    check: Option<fn(&Context) -> Vec<Diagnostic>>,
}

pub static RULES: &[&Rule] = &[
    &accidental_flag::RULE,
    &bare_boolean::RULE,
    &circular_reference::RULE,
    &clone_absolute_reference::RULE,
    &clone_reference_out_of_scope::RULE,
    &delete_of_missing_key::RULE,
    &discarded_properties::RULE,
    &duplicate_key::RULE,
    &heredoc_indentation::RULE,
    &invalid_date::RULE,
    &invalid_schema_directive::RULE,
    &invisible_character::RULE,
    &lossy_number::RULE,
    &misplaced_schema_directive::RULE,
    &mixed_reference_spelling::RULE,
    &unknown_directive_key::RULE,
    &unquoted_string::RULE,
    &unresolved_clone_reference::RULE,
    &unresolved_reference::RULE,
    &useless_escape::RULE,
    &loader::byte_order_mark::RULE,
    &loader::clear_value::RULE,
    &loader::clone_overrides::RULE,
    &loader::clone_scope::RULE,
    &loader::exponent_string::RULE,
    &loader::heredoc_space::RULE,
    &loader::inline_heredoc::RULE,
    &loader::link_properties::RULE,
    &loader::path_through_link::RULE,
    &loader::reference_spelling::RULE,
    &loader::relative_link::RULE,
    &loader::statement_order::RULE,
    &loader::string_escape::RULE,
    &loader::write_after_delete::RULE,
    &schema::deprecated_property::RULE,
    &schema::exclusive_violation::RULE,
    &schema::invalid_enum_value::RULE,
    &schema::invalid_schema::RULE,
    &schema::length_violation::RULE,
    &schema::loader_schema_mismatch::RULE,
    &schema::missing_required::RULE,
    &schema::out_of_range::RULE,
    &schema::pattern_mismatch::RULE,
    &schema::remote_schema::RULE,
    &schema::requires_violation::RULE,
    &schema::schema_ignored_by_loader::RULE,
    &schema::schema_not_found::RULE,
    &schema::unknown_property::RULE,
    &schema::unknown_schema_code::RULE,
    &schema::wrong_type::RULE,
];

pub fn lint(document: Document, lint: &LintContext) -> Vec<Diagnostic> {
    if !document.slips.is_empty() {
        return crate::languages::motly::rules::syntax_errors(&document);
    }
    let documents = [document];
    let model = Model::evaluate(&documents);
    if let Some(error) = limit_met(&model) {
        return vec![error];
    }
    let context = Context::new(&model, &documents[0], lint);
    let mut findings = run(&context, |rule| lint.options.severity_of(rule));

    findings.extend(lint.options.grade(super::schema::check(
        &model,
        context.directive.as_ref(),
        lint,
    )));
    crate::engine::suppression::apply(
        documents[0].text,
        &syntax::suppressions::find(&documents[0]),
        &mut findings,
        lint.options,
    );
    diagnostic::sort(&mut findings);
    findings
}

/// The faults that leave a model without a sound value. No setting or comment hides them.
pub fn evaluation_errors(model: &Model) -> Vec<Diagnostic> {
    if let Some(error) = limit_met(model) {
        return vec![error];
    }
    let Some(document) = model.documents.first() else { return Vec::new() };
    let options = LintOptions::default();
    let lint = crate::languages::context(&options, &NoFiles);
    let mut errors = run(&Context::new(model, document, &lint), |rule| {
        matches!(rule.scope, Scope::Fatal | Scope::Evaluation).then_some(Severity::Error)
    });
    diagnostic::sort(&mut errors);
    errors
}

fn limit_met(model: &Model) -> Option<Diagnostic> {
    model.facts.limit.map(|(limit, site)| limit.at(model.name_place(site)))
}

fn run(context: &Context, severity_of: impl Fn(&RuleInfo) -> Option<Severity>) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    for Rule { info, check } in RULES.iter().copied() {
        if let Some((check, severity)) = check.zip(severity_of(info)) {
            findings.extend(
                check(context)
                    .into_iter()
                    .map(|finding| Diagnostic { severity, ..finding.of_rule(info) }),
            );
        }
    }
    findings
}

/// A value that needs quotes has a rule of its own, also where the text does not parse.
pub fn syntax_errors(document: &Document) -> Vec<Diagnostic> {
    let findings = document.slips.iter().map(|slip| match slip.kind {
        syntax::SlipKind::UnquotedValue => {
            slip.finding.clone().of_rule(&unquoted_string::RULE.info)
        }
        _ => slip.finding.clone(),
    });
    let mut errors: Vec<_> = findings.map(|error| error.in_file(document.file.as_ref())).collect();
    diagnostic::sort(&mut errors);
    errors
}
