//! What MOTLY gives the engine.

use std::borrow::Cow;

use super::model::{Model, first_difference};
use super::rules::{self, Context, Surface};
use super::syntax::{self, Document};
use super::{format, schema_file, sites};
use crate::diagnostic::RuleInfo;
use crate::engine::data::{Built, Data};
use crate::engine::{
    Claim, Findings, Frontend, LintContext, Parsed, Profile, Sites, Token, Verbatim,
};
use crate::options::{Dialect, FormatOptions};
use crate::text::Span;

pub struct Motly;

pub fn parsed(document: Document) -> Parsed<Document> {
    Parsed { errors: rules::syntax_errors(&document), document }
}

fn evaluate<'a>(document: &'a Document) -> Model<'a> {
    Model::evaluate([document])
}

impl Frontend for Motly {
    type Document<'s> = Document<'s>;

    const PROFILE: &Profile =
        &Profile { takes_schema: true, ..Profile::new("motly", "#", &[(".motly", Claim::Always)]) };

    fn own_rules() -> impl Iterator<Item = &'static RuleInfo> {
        rules::all()
    }

    fn parse(text: &str, _: Dialect) -> Parsed<Document<'_>> {
        parsed(syntax::parse(text))
    }

    fn check(
        document: &Document,
        lint: &LintContext,
        findings: &mut Findings,
    ) -> Built<Option<Data>> {
        let model = evaluate(document);
        if let Some(limit) = model.limit_met() {
            return Err(limit.into());
        }
        let surface = Surface::of(document);
        rules::check_text(&surface, lint.options, findings);
        rules::check_model(&Context::new(&model, &[&surface], lint.options), findings);
        schema_file::check(&model, surface.directive.as_ref(), lint, findings);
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
        first_difference(&evaluate(before).tree, &evaluate(after).tree).is_none()
    }
}
