//! The MOTLY language.

pub mod directive;
pub mod editing;
mod format;
pub mod fragment;
mod loader_schedule;
pub mod model;
pub mod output;
pub mod rules;
pub mod schema;
pub mod schema_file;
mod sites;
pub mod syntax;

use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::languages::{LintContext, Pipeline};
use crate::options::FormatOptions;

pub struct Motly;

impl Pipeline for Motly {
    fn rules(&self) -> Vec<&'static RuleInfo> {
        let own = rules::RULES.iter().chain(rules::loader::RULES).map(|rule| rule.info);
        own.chain(rules::schema::RULES.iter().map(|rule| rule.info)).collect()
    }

    fn broken_parts(&self, text: &str) -> usize {
        usize::from(!syntax::parse(text).slips.is_empty())
    }

    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        format::format(text, options)
    }

    fn lint(&self, text: &str, context: &LintContext) -> Vec<Diagnostic> {
        rules::lint(syntax::parse(text), context)
    }

    fn means_the_same(&self, before: &str, after: &str) -> bool {
        let (before, after) = ([syntax::parse(before)], [syntax::parse(after)]);
        let (old, new) = (model::Model::evaluate(&before), model::Model::evaluate(&after));
        before[0].comments.len() == after[0].comments.len()
            && model::first_difference(&old.tree, &new.tree).is_none()
    }
}
