//! What a language with a grammar supplies, and the [`Language`] that the engine makes of it.

use std::borrow::Cow;

use super::commands::{self, Sites, Suppression, Verbatim};
use super::data::{Built, Data};
use super::findings::Findings;
use super::grammar::Parsed;
use super::language::{Code, Language, LintContext, Profile, Verdict};
use super::merge_conflict;
use super::verify::{self, Token, Transcript};
use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::options::{Dialect, FormatOptions};
use crate::text::{BLANKS, Span};

pub trait Frontend: Sync + Sized {
    type Document<'s>;

    const PROFILE: &'static Profile;

    fn own_rules() -> impl Iterator<Item = &'static RuleInfo>;

    fn parse(text: &str, dialect: Dialect) -> Parsed<Self::Document<'_>>;

    /// Gathers the facts, and hands them to `findings` with its rules. It fails only at a limit.
    /// A language that holds plain data gives it.
    fn check(
        document: &Self::Document<'_>,
        context: &LintContext,
        findings: &mut Findings,
    ) -> Built<Option<Data>>;

    /// Every comment, in order.
    fn comments<'d>(document: &'d Self::Document<'_>) -> Cow<'d, [Span]>;

    /// A comment's text after its marker, less the padding that the formatter drops.
    fn words(comment: &str) -> &str {
        comment[Self::PROFILE.comment_marker.len()..].trim_end_matches(BLANKS)
    }

    /// It is asked for only if there is a `motly:` comment.
    fn sites<'d>(document: &'d Self::Document<'_>) -> Sites<'d>;

    fn layout(document: &Self::Document<'_>, verbatim: Verbatim, options: &FormatOptions)
    -> String;

    /// Gives `keep` all that formatting must leave as it is, in order, apart from the comments.
    fn tokens<'s>(document: &Self::Document<'s>, keep: &mut impl FnMut(Token<'s>));

    /// What an added comment must neither split nor change, in order.
    fn code_spans(document: &Self::Document<'_>) -> Vec<Span> {
        let mut spans = Vec::new();
        Self::tokens(document, &mut |token| spans.push(token.span));
        spans
    }

    /// Whether two documents have one value. For plain data there is nothing to add.
    fn have_one_value(
        before: &Self::Document<'_>,
        after: &Self::Document<'_>,
        context: &LintContext,
    ) -> bool {
        let json = |document: Built<Option<Data>>| {
            document
                .ok()
                .map(|data| data.and_then(|it| serde_json::to_string(&it.json(it.root())).ok()))
        };
        let unheeded = &mut Findings::for_data(context.options);
        let before = json(Self::check(before, context, unheeded));
        before.is_some() && before == json(Self::check(after, context, unheeded))
    }
}

/// The document's `motly:` comments.
pub fn suppressions<'s, L: Frontend>(
    text: &'s str,
    document: &L::Document<'_>,
) -> Vec<Suppression<'s>> {
    let comments = L::comments(document);
    commands::find(comments.iter().map(|&span| (span, L::words(span.of(text)))), || {
        L::sites(document)
    })
}

/// Lints a text that has been parsed already.
pub fn lint<L: Frontend>(
    text: &str,
    parsed: &Parsed<L::Document<'_>>,
    context: &LintContext,
) -> Verdict {
    if let Some(verdict) = merge_conflict::verdict(text) {
        return verdict;
    }
    if !parsed.errors.is_empty() {
        return Verdict { findings: parsed.errors.clone(), broken_parts: 1 };
    }
    let mut findings = Findings::for_lint(context.options);
    let findings = match L::check(&parsed.document, context, &mut findings) {
        Ok(_) => findings.finish(text, &suppressions::<L>(text, &parsed.document), context.rules),
        Err(limit) => vec![*limit],
    };
    Verdict { findings, broken_parts: 0 }
}

/// Gives `keep` the document's tokens, with each comment between the two that it stands between.
fn tokens_and_comments<'s, L: Frontend>(
    text: &'s str,
    document: &L::Document<'s>,
    mut keep: impl FnMut(Token<'s>),
) {
    let spans = L::comments(document);
    if spans.is_empty() {
        return L::tokens(document, &mut keep);
    }
    let mut comments =
        spans.iter().map(|&span| Token::comment(span, L::words(span.of(text)))).peekable();
    L::tokens(document, &mut |token| {
        while let Some(comment) = comments.next_if(|it| it.span.start() < token.span.start()) {
            keep(comment);
        }
        keep(token);
    });
    comments.for_each(keep);
}

fn transcribe<'s, L: Frontend>(text: &'s str, document: L::Document<'s>) -> Transcript {
    let mut transcript = Transcript::default();
    tokens_and_comments::<L>(text, &document, |token| transcript.add(&token));
    transcript
}

/// The check that stands between the formatter and the user's file.
pub fn verify<'s, L: Frontend>(
    text: &'s str,
    document: L::Document<'s>,
    formatted: &str,
    dialect: Dialect,
) -> Built<()> {
    let original = transcribe::<L>(text, document);
    let result = L::parse(formatted, dialect).sound().map_err(verify::unreadable)?;
    let Some(shared) = original.first_difference(&transcribe::<L>(formatted, result)) else {
        return Ok(());
    };

    // The transcript has no places, so the damaged token is found by making it again.
    let (mut again, mut damaged) = (Transcript::default(), None);
    tokens_and_comments::<L>(text, &L::parse(text, dialect).document, |token| {
        again.add(&token);
        damaged = damaged.or((again.len() > shared).then_some(token.span));
    });
    let place = damaged.unwrap_or(Span::empty(text.len()));
    Err(Diagnostic::internal_error(place, "formatting would change this").into())
}

impl<L: Frontend> Language for L {
    fn profile(&self) -> &'static Profile {
        L::PROFILE
    }

    fn rules(&self) -> Vec<&'static RuleInfo> {
        L::own_rules().collect()
    }

    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        merge_conflict::check(text)?;
        let document = L::parse(text, options.dialect).sound()?;
        let verbatim = Verbatim::of(&suppressions::<L>(text, &document));
        let formatted = L::layout(&document, verbatim, options);
        if formatted != text {
            verify::<L>(text, document, &formatted, options.dialect)
                .map_err(|error| vec![*error])?;
        }
        Ok(formatted)
    }

    fn lint(&self, text: &str, context: &LintContext) -> Verdict {
        lint::<L>(text, &L::parse(text, context.options.dialect), context)
    }

    fn means_the_same(&self, before: &str, after: &str, context: &LintContext) -> bool {
        let parse = |text| L::parse(text, context.options.dialect).sound().ok();
        parse(before).zip(parse(after)).is_some_and(|(before, after)| {
            L::comments(&before).len() == L::comments(&after).len()
                && L::have_one_value(&before, &after, context)
        })
    }

    fn code(&self, text: &str, context: &LintContext) -> Option<Code> {
        let spans = L::code_spans(&L::parse(text, context.options.dialect).sound().ok()?);
        // A token without text only marks a place, which a comment's line may repeat.
        let spans = spans.into_iter().filter(|span| !span.of(text).trim().is_empty());
        Some(spans.map(|span| (span, L::PROFILE.comment_marker)).collect())
    }

    fn evaluate(&self, text: &str, context: &LintContext) -> Result<Option<Data>, Vec<Diagnostic>> {
        merge_conflict::check(text)?;
        let document = L::parse(text, context.options.dialect).sound()?;
        let mut findings = Findings::for_data(context.options);
        let mut data = L::check(&document, context, &mut findings).map_err(|limit| vec![*limit])?;
        if findings.has_errors() {
            return Err(findings.into_errors());
        }
        if let Some(data) = &mut data {
            data.warnings.extend(findings.finish(
                text,
                &suppressions::<L>(text, &document),
                context.rules,
            ));
        }
        Ok(data)
    }
}
