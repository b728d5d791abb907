//! The Meld language: directives in the middle of prose. Its files are checked and never run.

mod format;
mod paths;
mod rules;
mod scope;
mod suppressions;
mod syntax;
mod uses;

use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::languages::{LintContext, Pipeline};
use crate::options::FormatOptions;

pub struct Meld;

impl Pipeline for Meld {
    fn rules(&self) -> Vec<&'static RuleInfo> {
        rules::RULES.iter().map(|rule| &rule.info).collect()
    }

    fn broken_parts(&self, text: &str) -> usize {
        usize::from(!syntax::parse(text).errors.is_empty())
    }

    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        format::format(text, options)
    }

    fn lint(&self, text: &str, context: &LintContext) -> Vec<Diagnostic> {
        rules::lint(syntax::parse(text), context)
    }

    fn means_the_same(&self, before: &str, after: &str) -> bool {
        let (before, after) = (syntax::parse(before), syntax::parse(after));
        after.errors.is_empty() && meaning(&before).eq(meaning(&after))
    }
}

/// The tokens, without a comment's words or the braces that a variable is spelt with.
fn meaning<'s>(document: &syntax::Document<'s>) -> impl Iterator<Item = (syntax::Kind, &'s str)> {
    use syntax::Kind;
    document.tokens().into_iter().map(|(kind, raw)| match kind {
        Kind::Comment => (kind, ""),
        Kind::Variable | Kind::OutdatedVariable => {
            (Kind::Variable, raw.trim_matches(['$', '#', '{', '}']))
        }
        _ => (kind, raw),
    })
}
