//! The lint rules. A rule is one file, with its documentation and its messages, and its entry in
//! `RULES`. Most faults are met while evaluating, which calls the rule's `report`.

pub mod ambiguous_reference;
pub mod bullet_as_sign;
pub mod division_by_zero;
pub mod duplicate_field;
pub mod duplicate_section;
pub mod duplicate_template;
pub mod forward_reference;
pub mod invalid_literal;
pub mod invalid_name;
pub mod invalid_schema;
pub mod missing_required;
pub mod not_in_schema;
pub mod overflow;
pub mod recursive_template;
pub mod skipped_level;
pub mod truncated_url;
pub mod type_error;
pub mod unknown_template;
pub mod unknown_type;
pub mod unresolved_reference;

use rustc_hash::FxHashSet;

use super::syntax::Document;
use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::text::Span;

pub static RULES: &[&RuleInfo] = &[
    &ambiguous_reference::RULE,
    &bullet_as_sign::RULE,
    &division_by_zero::RULE,
    &duplicate_field::RULE,
    &duplicate_section::RULE,
    &duplicate_template::RULE,
    &forward_reference::RULE,
    &invalid_literal::RULE,
    &invalid_name::RULE,
    &invalid_schema::RULE,
    &missing_required::RULE,
    &not_in_schema::RULE,
    &overflow::RULE,
    &recursive_template::RULE,
    &skipped_level::RULE,
    &truncated_url::RULE,
    &type_error::RULE,
    &unknown_template::RULE,
    &unknown_type::RULE,
    &unresolved_reference::RULE,
];

const SCHEMA_COMPANIONS: &[(&str, &str)] = &[
    ("motly-config.motly", "schemas { `*` = \"server.lacl\" }\n"),
    ("server.lacl", "@schema\nhost = string\nport = int\n"),
];

/// Runs the rules that need no evaluation, so they also see templates that nothing inserts.
pub fn check_as_written(document: &Document, findings: &mut Findings) {
    let checks = [
        bullet_as_sign::check,
        invalid_name::check,
        skipped_level::check,
        truncated_url::check,
        unknown_type::check,
    ];
    for check in checks {
        check(document, findings);
    }
}

/// Keeps one finding of a rule for each place, however often its template is inserted.
pub struct Findings<'t> {
    text: &'t str,
    found: Vec<Diagnostic>,
    reported: FxHashSet<(&'static str, Span)>,
    examined: FxHashSet<Span>,
}

impl<'t> Findings<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text,
            found: Vec::new(),
            reported: FxHashSet::default(),
            examined: FxHashSet::default(),
        }
    }

    fn add(
        &mut self,
        rule: &'static RuleInfo,
        span: Span,
        describe: impl FnOnce(&'t str) -> Diagnostic,
    ) {
        if self.reported.insert((rule.name, span)) {
            self.found.push(describe(self.text).of_rule(rule));
        }
    }

    /// For a fault that is costly to explain.
    pub fn is_first_look_at(&mut self, span: Span) -> bool {
        self.examined.insert(span)
    }

    pub fn extend(&mut self, findings: impl Iterator<Item = Diagnostic>) {
        self.found.extend(findings);
    }

    pub fn into_vec(self) -> Vec<Diagnostic> {
        self.found
    }
}
