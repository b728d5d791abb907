//! The Moon language.

mod evaluate;
mod format;
mod reference;
mod rules;
mod sites;
mod syntax;

use std::borrow::Cow;

use syntax::Document;

use crate::diagnostic::RuleInfo;
use crate::engine::data::{Built, Data};
use crate::engine::{
    Claim, Findings, Frontend, LintContext, Parsed, Profile, Sites, Token, Verbatim,
};
use crate::options::{FormatOptions, Parsing};
use crate::text::Span;

pub struct Moon;

impl Frontend for Moon {
    type Document<'s> = Document<'s>;

    // MoonScript has the same extension, so a walk passes over these files.
    const PROFILE: &Profile =
        &Profile { holds_data: true, ..Profile::new("moon", "#", &[(".moon", Claim::WhenNamed)]) };

    fn own_rules() -> impl Iterator<Item = &'static RuleInfo> {
        rules::RULES.iter().map(|rule| rule.info)
    }

    fn parse(text: &str, parsing: Parsing) -> Parsed<Document<'_>> {
        syntax::parse(text, parsing)
    }

    fn check(document: &Document, _: &LintContext, findings: &mut Findings) -> Built<Option<Data>> {
        let data = evaluate::evaluate(document)?;
        findings.run(rules::RULES, document);
        Ok(Some(data))
    }

    fn comments<'d>(document: &'d Document) -> Cow<'d, [Span]> {
        Cow::from(&document.comments)
    }

    fn words(comment: &str) -> &str {
        comment[1..].trim_end()
    }

    fn sites<'d>(document: &'d Document) -> Sites<'d> {
        Box::new(|comment| sites::of(document, comment))
    }

    fn layout(document: &Document, verbatim: Verbatim, options: &FormatOptions) -> String {
        format::print(document, verbatim, options)
    }

    fn tokens<'s>(document: &Self::Document<'s>, keep: &mut impl FnMut(Token<'s>)) {
        format::tokens(&document.items, keep);
    }
}
