//! The Moon language.

mod evaluate;
mod format;
mod reference;
mod rules;
mod syntax;

use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::engine::data::Data;
use crate::languages::{LintContext, Pipeline};
use crate::options::FormatOptions;

pub struct Moon;

impl Pipeline for Moon {
    fn rules(&self) -> Vec<&'static RuleInfo> {
        rules::RULES.iter().map(|rule| &rule.info).collect()
    }

    fn broken_parts(&self, text: &str) -> usize {
        usize::from(syntax::parse(text).is_err())
    }

    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        format::format(text, options).map_err(|error| vec![*error])
    }

    fn lint(&self, text: &str, context: &LintContext) -> Vec<Diagnostic> {
        let findings = syntax::parse(text).and_then(|document| {
            evaluate::evaluate(&document)?;
            Ok(rules::lint(&document, context.options))
        });
        findings.unwrap_or_else(|error| vec![*error])
    }

    fn means_the_same(&self, before: &str, after: &str) -> bool {
        let meaning = |text: &str| {
            let document = syntax::parse(text).ok()?;
            let data = evaluate::evaluate(&document).ok()?;
            Some((serde_json::to_string(&data.json(data.root())).ok()?, document.comments.len()))
        };
        meaning(before).is_some_and(|before| Some(before) == meaning(after))
    }

    fn evaluate(&self, text: &str, context: &LintContext) -> Option<Result<Data, Vec<Diagnostic>>> {
        Some(syntax::parse(text).map_err(|error| vec![*error]).and_then(|document| {
            let errors = rules::evaluation_errors(&document);
            if !errors.is_empty() {
                return Err(errors);
            }
            let mut data = evaluate::evaluate(&document).map_err(|error| vec![*error])?;
            data.warnings.extend(rules::doubts(&document, context.options));
            Ok(data)
        }))
    }
}
