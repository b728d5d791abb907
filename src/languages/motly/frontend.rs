//! What MOTLY gives the engine.

use std::borrow::Cow;

use super::rules::{self, Surface};
use super::stack::{self, SchemaChoice};
use super::syntax::{self, Document};
use super::{format, sites};
use crate::diagnostic::RuleInfo;
use crate::engine::data::{Built, Data};
use crate::engine::{
    Claim, Findings, Frontend, LintContext, Parsed, Profile, Sites, Token, Verbatim,
};
use crate::options::{FormatOptions, Parsing};
use crate::text::Span;

pub struct Motly;

pub fn parsed(document: Document) -> Parsed<Document> {
    Parsed { errors: rules::syntax_errors(&document), document }
}

impl Frontend for Motly {
    type Document<'s> = Document<'s>;

    const PROFILE: &Profile =
        &Profile { takes_schema: true, ..Profile::new("motly", "#", &[(".motly", Claim::Always)]) };

    fn own_rules() -> impl Iterator<Item = &'static RuleInfo> {
        rules::all()
    }

    fn parse(text: &str, parsing: Parsing) -> Parsed<Document<'_>> {
        parsed(syntax::parse_with(parsing, text))
    }

    fn check(
        document: &Document,
        lint: &LintContext,
        findings: &mut Findings,
    ) -> Built<Option<Data>> {
        let surface = Surface::of(document);
        let directive = surface.directive.clone();
        let schema = SchemaChoice { layer: 0, directive, resolver: lint.resolver };
        let from_stack = stack::check(&[&surface], Some(&schema), lint);
        stack::check_layer(&surface, from_stack, lint.options, findings);
        Ok(None)
    }

    fn comments<'d>(document: &'d Document) -> Cow<'d, [Span]> {
        Cow::from(&document.comments)
    }

    fn sites<'d>(document: &'d Document) -> Sites<'d> {
        sites::of(document)
    }

    fn layout(document: &Document, verbatim: Verbatim, options: &FormatOptions) -> String {
        format::print(document, &verbatim, options)
    }

    fn tokens<'s>(document: &Self::Document<'s>, keep: &mut impl FnMut(Token<'s>)) {
        format::tokens::of(document, keep);
    }

    fn have_one_value(before: &Document, after: &Document, _: &LintContext) -> bool {
        stack::have_one_value([before], [after])
    }
}
