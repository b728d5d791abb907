//! The Motion language, a Lisp for .NET. Its programs are checked and never run.

mod format;
mod forms;
mod program;
mod rules;
mod suppressions;
mod syntax;

use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::languages::{LintContext, Pipeline};
use crate::options::FormatOptions;

pub struct Motion;

impl Pipeline for Motion {
    fn rules(&self) -> Vec<&'static RuleInfo> {
        rules::RULES.iter().map(|rule| &rule.info).collect()
    }

    fn broken_parts(&self, text: &str) -> usize {
        usize::from(!syntax::parse(text, true).errors.is_empty())
    }

    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        format::format(text, options)
    }

    fn lint(&self, text: &str, context: &LintContext) -> Vec<Diagnostic> {
        rules::lint(syntax::parse(text, context.options.dialect.parenthesisless), context.options)
    }

    fn means_the_same(&self, before: &str, after: &str) -> bool {
        let (before, after) = (syntax::parse(before, true), syntax::parse(after, true));
        let same_atom = |old: &syntax::Item, new: &syntax::Item| {
            old.raw == new.raw || old.character().is_some_and(|code| Some(code) == new.character())
        };
        after.errors.is_empty()
            && before.comments.len() == after.comments.len()
            && syntax::have_one_shape(&before.items, &after.items, &same_atom)
    }
}
