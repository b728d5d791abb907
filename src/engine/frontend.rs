//! What a language with a grammar supplies, and the [`Language`] that the engine makes of it.

use std::borrow::Cow;

use super::commands::{self, Sites, Suppression, Verbatim};
use super::data::{Built, Data};
use super::findings::Findings;
use super::grammar::Parsed;
use super::language::{Code, Formatted, Language, LintContext, Profile, Verdict};
use super::merge_conflict;
use super::verify::{self, Token, Transcript};
use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::options::{FormatOptions, Parsing};
use crate::text::{BLANKS, Span};

pub trait Frontend: Sync + Sized {
    type Document<'s>;

    const PROFILE: &'static Profile;

    fn own_rules() -> impl Iterator<Item = &'static RuleInfo>;

    fn parse(text: &str, parsing: Parsing) -> Parsed<Self::Document<'_>>;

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
    fn have_one_value<'s>(
        before: &Self::Document<'s>,
        after: &Self::Document<'s>,
        context: &LintContext,
    ) -> bool {
        // The outer `None` is for a document that is past a limit.
        let value_of = |document| -> Option<Option<String>> {
            let unheeded = &mut Findings::for_data(context.options);
            let data = Self::check(document, context, unheeded).ok()?;
            Some(data.and_then(|data| serde_json::to_string(&data.json(data.root())).ok()))
        };
        let before = value_of(before);
        before.is_some() && before == value_of(after)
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
    let Parsed { document, errors } = parsed;
    lint_with::<L>(text, document, errors, context, |findings| {
        L::check(document, context, findings).map(drop)
    })
}

/// The steps of every lint, with `check` to run the rules. It fails only at a limit.
pub fn lint_with<L: Frontend>(
    text: &str,
    document: &L::Document<'_>,
    syntax_errors: &[Diagnostic],
    context: &LintContext,
    check: impl FnOnce(&mut Findings) -> Built<()>,
) -> Verdict {
    if let Some(verdict) = merge_conflict::verdict(text) {
        return verdict;
    }
    if !syntax_errors.is_empty() {
        return Verdict { findings: syntax_errors.to_vec(), broken_parts: 1 };
    }
    let mut findings = Findings::for_lint(context.options);
    let findings = match check(&mut findings) {
        Ok(()) => findings.finish(text, &suppressions::<L>(text, document), context.rules),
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
    parsing: Parsing,
) -> Built<()> {
    let original = transcribe::<L>(text, document);
    let result = L::parse(formatted, parsing).sound().map_err(verify::unreadable)?;
    let Some(shared) = original.first_difference(&transcribe::<L>(formatted, result)) else {
        return Ok(());
    };

    // The transcript has no places, so the damaged token is found by making it again.
    let (mut again, mut damaged) = (Transcript::default(), None);
    tokens_and_comments::<L>(text, &L::parse(text, parsing).document, |token| {
        again.add(&token);
        if damaged.is_none() && again.len() > shared {
            damaged = Some(token.span);
        }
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

    fn format_sound_parts(
        &self,
        text: &str,
        options: &FormatOptions,
    ) -> Result<Formatted, Vec<Diagnostic>> {
        merge_conflict::check(text)?;
        let document = L::parse(text, options.parsing).sound()?;
        let verbatim = Verbatim::of(&suppressions::<L>(text, &document));
        let formatted = L::layout(&document, verbatim, options);
        if formatted == text {
            return Ok(Formatted::default());
        }
        verify::<L>(text, document, &formatted, options.parsing).map_err(|error| vec![*error])?;
        Ok(Formatted { new_text: Some(formatted), errors: Vec::new() })
    }

    fn lint(&self, text: &str, context: &LintContext) -> Verdict {
        lint::<L>(text, &L::parse(text, context.options.parsing), context)
    }

    fn means_the_same(&self, before: &str, after: &str, context: &LintContext) -> bool {
        let parse = |text| L::parse(text, context.options.parsing).sound().ok();
        let (Some(before), Some(after)) = (parse(before), parse(after)) else { return false };
        L::comments(&before).len() == L::comments(&after).len()
            && L::have_one_value(&before, &after, context)
    }

    fn code(&self, text: &str, context: &LintContext) -> Option<Code> {
        let spans = L::code_spans(&L::parse(text, context.options.parsing).sound().ok()?);
        // A token without text only marks a place, which a comment's line may repeat.
        let spans = spans.into_iter().filter(|span| !span.of(text).trim().is_empty());
        Some(spans.map(|span| (span, L::PROFILE.comment_marker)).collect())
    }

    fn evaluate(&self, text: &str, context: &LintContext) -> Result<Option<Data>, Vec<Diagnostic>> {
        merge_conflict::check(text)?;
        let document = L::parse(text, context.options.parsing).sound()?;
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
