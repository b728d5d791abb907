//! The LACL language.

mod evaluate;
mod faults;
mod format;
mod outline;
mod references;
mod rules;
mod schema;
mod schema_file;
mod syntax;
mod templates;
mod value;

use std::borrow::Cow;

use faults::Faults;
use outline::Outline;
use syntax::Document;

use crate::diagnostic::{Diagnostic, RuleInfo, general};
use crate::engine::data::{Built, Data};
use crate::engine::{
    Claim, Findings, Frontend, LintContext, Parsed, Profile, Site, Sites, Token, Verbatim,
};
use crate::options::{FormatOptions, Parsing};
use crate::text::Span;

pub struct Lacl;

impl Frontend for Lacl {
    type Document<'s> = Document<'s>;

    const PROFILE: &Profile = &Profile {
        holds_data: true,
        takes_schema: true,
        ..Profile::new("lacl", "//", &[(".lacl", Claim::Always)])
    };

    fn own_rules() -> impl Iterator<Item = &'static RuleInfo> {
        rules::RULES.iter().map(|rule| rule.info)
    }

    fn parse(text: &str, parsing: Parsing) -> Parsed<Document<'_>> {
        syntax::parse(text, parsing)
    }

    fn check(
        document: &Document,
        lint: &LintContext,
        findings: &mut Findings,
    ) -> Built<Option<Data>> {
        let mut faults = Faults::default();
        let outline = Outline::of(document, &mut faults)?;
        let mut data = None;
        if document.schema_mark.is_none() {
            let expected = schema_file::apply(&outline, lint, &mut faults, findings)?;
            data = Some(evaluate::evaluate(document, &outline, &expected, &mut faults)?);
        }
        findings.run(rules::RULES, &rules::Context::new(document, &outline, &faults));
        if let Some(mark) = document.schema_mark.filter(|_| !findings.has_errors()) {
            let error = Diagnostic::new(mark, "a schema holds no data")
                .of_rule(&general::UNPRINTABLE_VALUE);
            findings.adopt([error.with_help("pass it as `--schema`, with a data file")]);
        }
        Ok(data)
    }

    fn comments<'d>(document: &'d Document) -> Cow<'d, [Span]> {
        document.lines.iter().filter_map(|line| line.comment).collect()
    }

    /// A comment governs the code on its line, or else the next.
    fn sites<'d>(document: &'d Document) -> Sites<'d> {
        let lines = &document.lines;
        let code: Vec<Span> = lines.iter().filter_map(|line| line.reach).collect();
        let whole = Span::new(0, lines.last().map_or(0, |line| line.span().end()));
        Box::new(move |comment| {
            let beside =
                lines[lines.partition_point(|line| line.span().end() < comment.end())].reach;
            let below = code.get(code.partition_point(|&reach| reach < comment)).copied();
            Site {
                subject: beside.or(below),
                list: beside.is_none().then_some(whole),
                ..Site::default()
            }
        })
    }

    fn layout(document: &Document, verbatim: Verbatim, options: &FormatOptions) -> String {
        format::print(document, &verbatim, options)
    }

    fn tokens<'s>(document: &Self::Document<'s>, keep: &mut impl FnMut(Token<'s>)) {
        for line in &document.lines {
            for token in &line.tokens {
                keep(Token::typed(token.span, token.role as u16, document.text));
            }
            keep(Token::new(
                Span::empty(line.span().end()),
                line.cut_value().is_some().into(),
                "\n",
            ));
        }
    }
}
