//! The Motion language, a Lisp for .NET. Its programs are checked and never run.

mod format;
mod forms;
mod program;
mod rules;
mod sites;
mod syntax;

use std::borrow::Cow;

use program::Program;
use syntax::{Document, Item};

use crate::diagnostic::RuleInfo;
use crate::engine::data::{Built, Data};
use crate::engine::{
    Claim, Findings, Frontend, LintContext, Parsed, Profile, Sites, Token, Verbatim,
};
use crate::options::{FormatOptions, Parsing};
use crate::text::{BLANKS, Span};

pub struct Motion;

impl Frontend for Motion {
    type Document<'s> = Document<'s>;

    const PROFILE: &Profile = &Profile::new("motion", ";", &[(".motion", Claim::Always)]);

    fn own_rules() -> impl Iterator<Item = &'static RuleInfo> {
        rules::RULES.iter().map(|rule| rule.info)
    }

    fn parse(text: &str, parsing: Parsing) -> Parsed<Document<'_>> {
        syntax::parse(text, parsing)
    }

    fn check(document: &Document, _: &LintContext, findings: &mut Findings) -> Built<Option<Data>> {
        findings.run(rules::RULES, &Program::of(document));
        Ok(None)
    }

    fn comments<'d>(document: &'d Document) -> Cow<'d, [Span]> {
        Cow::from(&document.comments)
    }

    fn words(comment: &str) -> &str {
        comment.trim_start_matches(';').trim_end_matches(BLANKS)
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

    fn have_one_value(before: &Document, after: &Document, _: &LintContext) -> bool {
        have_one_value(&before.items, &after.items)
    }
}

/// A character may be spelt in another way.
fn have_one_value(old: &[Item], new: &[Item]) -> bool {
    let is_alike = |(old, new): (&Item, &Item)| {
        let is_one_character = old.character().is_some_and(|code| Some(code) == new.character());
        old.kind == new.kind
            && (!old.is_atom() || old.raw == new.raw || is_one_character)
            && have_one_value(&old.children, &new.children)
    };
    old.len() == new.len() && old.iter().zip(new).all(is_alike)
}
