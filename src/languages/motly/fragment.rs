//! MOTLY text gathered from pieces of a host file.

use super::frontend::Motly;
use super::syntax::Document;
use crate::engine::fix::fix;
use crate::engine::rewrite::{Alone, Draft};
use crate::engine::{Fragment, Parsed, Verdict, frontend};
use crate::engine::{Language, LintContext, Resolver, SchemaLookup, SchemaRequest};

impl Fragment {
    pub fn parse(&self) -> Parsed<Document<'_>> {
        super::frontend::parsed(super::syntax::parse(&self.text))
    }

    /// Lints the parsed text. Guesses at syntax errors are kept only if together they make it parse.
    pub fn lint(&self, parsed: &Parsed<Document>, context: &LintContext) -> Verdict {
        let mut verdict = frontend::lint::<Motly>(&self.text, parsed, context);
        if verdict.broken_parts == 0 {
            return verdict;
        }
        if context.options.parsing.lists_all_errors {
            verdict = Motly.lint(&self.text, context);
        }
        let mut drafts = [Draft::of(&self.text, verdict.clone())];
        fix(&Alone { language: &Motly, context: *context }, &mut drafts, true);
        if drafts[0].new_text().is_none() {
            verdict.drop_fixes();
        }
        verdict
    }
}

/// Keeps the schemas that are meant for whole files away from a fragment.
pub struct FragmentResolver<'r> {
    pub host: &'r dyn Resolver,
    /// The path of the fragment's own schema.
    pub schema: Option<&'r str>,
}

impl Resolver for FragmentResolver<'_> {
    fn schema(&self, request: SchemaRequest) -> Option<SchemaLookup> {
        match request {
            SchemaRequest::Imposed => self.host.schema(SchemaRequest::Url(self.schema?)),
            SchemaRequest::ByPath => None,
            SchemaRequest::Url(_) | SchemaRequest::Code(_) => self.host.schema(request),
        }
    }

    fn has_configuration(&self) -> bool {
        self.host.has_configuration()
    }
}

/// Whether the fragments have the same values, pair by pair.
pub fn mean_the_same(before: &[Fragment], after: &[Fragment], context: &LintContext) -> bool {
    before.len() == after.len()
        && before.iter().zip(after).all(|(before, after)| {
            before.text == after.text || Motly.means_the_same(&before.text, &after.text, context)
        })
}
