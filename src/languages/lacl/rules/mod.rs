//! The lint rules. A rule is one file, and its entry in `RULES`. What most of them use is here.

mod ambiguous_reference;
mod bullet_as_sign;
mod division_by_zero;
mod duplicate_field;
mod duplicate_section;
mod duplicate_template;
mod forward_reference;
mod invalid_literal;
mod invalid_name;
pub mod invalid_schema;
mod missing_required;
mod missing_walrus;
mod not_in_schema;
mod overflow;
mod recursive_template;
mod skipped_level;
mod truncated_url;
mod type_error;
mod unknown_template;
mod unknown_type;
mod unresolved_reference;

use rustc_hash::FxHashSet;

use super::faults::{Fault, Faults, Miss};
use super::outline::Outline;
use super::syntax::Document;
use super::value::Type;
use crate::diagnostic::Diagnostic;
use crate::engine::{self, Capped, rule};
use crate::text::{Span, code};

type Rule = engine::Rule<fn(&Context) -> Vec<Diagnostic>>;

pub static RULES: &[&Rule] = &[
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
    &missing_walrus::RULE,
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

pub struct Context<'c> {
    text: &'c str,
    /// As it is written, with the templates that nothing inserts.
    document: &'c Document<'c>,
    outline: &'c Outline<'c>,
    faults: &'c Faults,
}

impl<'c> Context<'c> {
    pub fn new(document: &'c Document, outline: &'c Outline, faults: &'c Faults) -> Self {
        Self { text: document.text, document, outline, faults }
    }

    /// The findings that `word` makes of each fault and the text that it is at, one for each place.
    fn each_fault(
        &self,
        word: impl Fn(Span, &str, &Fault) -> Option<Diagnostic>,
    ) -> Vec<Diagnostic> {
        let mut places = FxHashSet::default();
        let findings =
            self.faults.iter().filter_map(|(span, fault)| word(span, span.of(self.text), fault));
        findings.filter(|finding| places.insert(finding.span())).capped()
    }
}
