//! The Meld language: directives in the middle of prose. Its files are checked and never run.

mod format;
mod paths;
mod rules;
mod scope;
mod syntax;
mod uses;

use std::borrow::Cow;

use syntax::{Document, Kind, Node};

use crate::diagnostic::RuleInfo;
use crate::engine::Claim::{Always, WhenNamed};
use crate::engine::data::{Built, Data};
use crate::engine::{
    Findings, Frontend, LintContext, Parsed, Profile, Site, Sites, Token, Verbatim,
};
use crate::limits::Limit;
use crate::options::{FormatOptions, Parsing};
use crate::text::{Span, line_end};

pub struct Meld;

impl Frontend for Meld {
    type Document<'s> = Document<'s>;

    const PROFILE: &Profile = &Profile {
        indents_comments: false,
        ..Profile::new(
            "meld",
            ">>",
            &[(".meld", Always), (".meld.md", Always), (".mld", WhenNamed)],
        )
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
        let context = rules::Context::new(document, lint.resolver);
        let too_deep = context.scope.faults.iter().filter(|(_, it)| *it == scope::Fault::TooDeep);
        findings.adopt(too_deep.map(|&(span, _)| Limit::ImportChain.at(span)));
        findings.run(rules::RULES, &context);
        Ok(None)
    }

    fn comments<'d>(document: &'d Document) -> Cow<'d, [Span]> {
        document.blocks.iter().filter(|it| it.kind == Kind::Comment).map(|it| it.span).collect()
    }

    /// A comment has a line of its own, and governs the directive or paragraph below it.
    fn sites<'d>(document: &'d Document) -> Sites<'d> {
        let text = document.text;
        let code: Vec<&Node> =
            document.blocks.iter().filter(|it| it.kind != Kind::Comment).collect();
        Box::new(move |comment| {
            let next = code.get(code.partition_point(|block| block.span < comment));
            Site {
                subject: next.map(|it| Span::new(it.span.start(), line_end(text, it.span.end()))),
                is_never_formatted: next.is_none_or(|block| !block.is_directive()),
                list: Some(Span::new(0, text.len())),
            }
        })
    }

    fn layout(document: &Document, verbatim: Verbatim, options: &FormatOptions) -> String {
        format::print(document, &verbatim, options)
    }

    fn tokens<'s>(document: &Self::Document<'s>, keep: &mut impl FnMut(Token<'s>)) {
        format::tokens(document, keep);
    }

    fn code_spans(document: &Document) -> Vec<Span> {
        let nodes = document.tokens().into_iter().map(|(node, _)| node);
        nodes.filter(|node| node.kind != Kind::Comment).map(|node| node.span).collect()
    }

    fn have_one_value(before: &Document, after: &Document, _: &LintContext) -> bool {
        meaning(before).eq(meaning(after))
    }
}

/// The tokens, without a comment's words or the braces that a variable is spelt with.
fn meaning<'s>(document: &Document<'s>) -> impl Iterator<Item = (Kind, &'s str)> {
    document.tokens().into_iter().map(|(node, raw)| match node.kind {
        Kind::Comment => (node.kind, ""),
        Kind::Variable | Kind::OutdatedVariable => {
            (Kind::Variable, raw.trim_matches(['$', '#', '{', '}']))
        }
        kind => (kind, raw),
    })
}
