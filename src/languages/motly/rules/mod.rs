//! The lint rules. A rule is one file, and its entry in one of the lists. What most of them use is here.

pub mod accidental_flag;
pub mod bare_boolean;
pub mod circular_reference;
mod clone_absolute_reference;
mod clone_reference_out_of_scope;
mod context;
pub mod delete_of_missing_key;
mod discarded_properties;
pub mod duplicate_key;
mod heredoc_indentation;
mod invalid_date;
mod invalid_schema_directive;
mod invisible_character;

pub mod loader;
mod lossy_number;
pub mod misplaced_schema_directive;
mod missing_value;
mod misspelt_override;
mod mixed_reference_spelling;
mod near_names;
mod none_keeps_keys;
mod number_like_string;
mod references;
pub mod repeated_override;
pub mod schema;

mod unknown_directive_key;
pub mod unquoted_string;
pub mod unresolved_clone_reference;
pub mod unresolved_reference;

mod useless_escape;
mod wiped_keys;

pub use context::{Context, Surface};

use super::model::Model;
use super::syntax::{Document, Kind, SlipKind, ValueKind, literal};
use crate::diagnostic::{self, Diagnostic, RuleInfo};
use crate::engine::{self, Findings, rule};
use crate::options::LintOptions;
use crate::text::{Edit, Span, code};

type Rule = engine::Rule<fn(&Context) -> Vec<Diagnostic>>;

/// They read the model, so they run once for each stack.
pub static MODEL_RULES: &[&Rule] = &[
    &circular_reference::RULE,
    &clone_absolute_reference::RULE,
    &clone_reference_out_of_scope::RULE,
    &delete_of_missing_key::RULE,
    &discarded_properties::RULE,
    &duplicate_key::RULE,
    &misspelt_override::RULE,
    &none_keeps_keys::RULE,
    &repeated_override::RULE,
    &unresolved_clone_reference::RULE,
    &unresolved_reference::RULE,
    &wiped_keys::RULE,
];

/// They read the text of one file.
pub static TEXT_RULES: &[&Rule] = &[
    &accidental_flag::RULE,
    &bare_boolean::RULE,
    &heredoc_indentation::RULE,
    &invalid_date::RULE,
    &invalid_schema_directive::RULE,
    &invisible_character::RULE,
    &lossy_number::RULE,
    &misplaced_schema_directive::RULE,
    &missing_value::RULE,
    &mixed_reference_spelling::RULE,
    &number_like_string::RULE,
    &unknown_directive_key::RULE,
    &unquoted_string::RULE,
    &useless_escape::RULE,
];

pub fn all() -> impl Iterator<Item = &'static RuleInfo> {
    let own =
        [TEXT_RULES, MODEL_RULES, loader::TEXT_RULES, loader::MODEL_RULES].into_iter().flatten();
    own.map(|rule| rule.info).chain(schema::RULES.iter().map(|rule| rule.info))
}

pub fn check_text(layer: &Surface, options: &LintOptions, findings: &mut Findings) {
    let (no_model, layers) = (Model::evaluate([]), [layer]);
    let context = Context::new(&no_model, &layers, options);
    findings.run(TEXT_RULES, &context);
    findings.run(loader::TEXT_RULES, &context);
}

pub fn check_model(context: &Context, findings: &mut Findings) {
    findings.run(MODEL_RULES, context);
    findings.run(loader::MODEL_RULES, context);
}

/// A value that needs quotes has a rule of its own, also where the text does not parse.
pub fn syntax_errors(document: &Document) -> Vec<Diagnostic> {
    if let Err(conflict) = crate::engine::merge_conflict::check(document.text) {
        return conflict.into_iter().map(|error| error.in_file(document.file.as_ref())).collect();
    }
    let findings = document.slips.iter().map(|slip| match slip.kind {
        SlipKind::UnquotedValue => slip.finding.clone().of_rule(unquoted_string::RULE.info),
        _ => slip.finding.clone(),
    });
    let mut errors: Vec<_> = findings.map(|error| error.in_file(document.file.as_ref())).collect();
    diagnostic::sort(&mut errors);
    errors
}

/// The faults that leave a model without a sound value. No setting or comment hides them.
pub fn evaluation_errors(model: &Model) -> Vec<Diagnostic> {
    let layers = Vec::from_iter(model.documents.iter().map(|document| Surface::of(document)));
    evaluation_errors_of(model, &Vec::from_iter(&layers))
}

/// For a caller that shares each layer's surface among many stacks.
pub fn evaluation_errors_of(model: &Model, layers: &[&Surface]) -> Vec<Diagnostic> {
    let options = LintOptions::default();
    let mut findings = Findings::for_data(&options);
    findings
        .adopt(model.documents.iter().flat_map(|it| syntax_errors(it)).chain(model.limit_met()));
    if !findings.has_errors() {
        check_model(&Context::new(model, layers, &options), &mut findings);
    }
    findings.into_errors()
}
