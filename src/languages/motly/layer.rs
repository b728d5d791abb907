//! A parsed file that several stacks may share.

use super::frontend::Motly;
use super::rules::{self, Surface};
use super::stack;
use super::syntax::{Document, Kind};
use crate::diagnostic::Diagnostic;
use crate::engine::{Claims, LintContext, Verdict, frontend};
use crate::options::LintOptions;

/// Its document names its source.
pub struct Layer<'a> {
    pub surface: Surface<'a>,
    syntax_errors: Vec<Diagnostic>,
}

impl<'a> Layer<'a> {
    pub fn of(document: &'a Document<'a>) -> Self {
        Self { surface: Surface::of(document), syntax_errors: rules::syntax_errors(document) }
    }

    pub fn is_broken(&self) -> bool {
        !self.syntax_errors.is_empty()
    }

    pub fn document(&self) -> &'a Document<'a> {
        self.surface.document
    }

    pub fn claims(&self) -> Claims<'a> {
        Claims::of(&frontend::suppressions::<Motly>(self.surface.text, self.document()), false)
    }

    /// Whether it may have a comment or a statement that is needless only if no stack at all needs it.
    pub fn needs_all_stacks(&self, options: &LintOptions) -> bool {
        let document = self.document();
        options.severity_of(rules::repeated_override::RULE.info).is_some()
            || !frontend::suppressions::<Motly>(document.text, document).is_empty()
            || document.all_statements().any(|it| it.kind == Kind::Delete)
    }

    /// Adds the findings in its text to those from its stacks, under its own settings and comments.
    ///
    /// Unless `has_all_stacks`, a comment may be needed in one that was not checked.
    pub fn verdict(
        &self,
        from_stacks: Vec<Diagnostic>,
        has_all_stacks: bool,
        context: &LintContext,
    ) -> Verdict {
        let document = self.document();
        let as_own = |finding: Diagnostic| match &document.file {
            Some(source) => finding.seen_from(source),
            None => finding,
        };
        let errors = Vec::from_iter(self.syntax_errors.iter().cloned().map(as_own));
        let from_stacks = from_stacks.into_iter().map(as_own).collect();
        frontend::lint_with::<Motly>(document.text, document, &errors, context, |findings| {
            findings.is_partial = !has_all_stacks;
            stack::check_layer(&self.surface, from_stacks, context.options, findings);
            Ok(())
        })
    }
}
