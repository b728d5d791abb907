//! What fixing and suppressing share: texts that are being rewritten, and who judges them.

use std::borrow::Cow;

use super::language::{Language, LintContext, Verdict};
use crate::diagnostic::Diagnostic;

/// Lints texts that belong together: one lone file, or all the layers of some stacks.
pub trait Judge {
    /// The language of the texts, and settings under which it can parse any one of them.
    fn alone(&self) -> Alone<'_>;

    /// One for each text.
    fn verdicts(&self, texts: &[&str]) -> Vec<Verdict>;

    /// For a judge of one text.
    fn verdict(&self, text: &str) -> Verdict {
        self.verdicts(&[text]).pop().unwrap_or_default()
    }

    /// Whether the texts give the same values as before, wherever no guessed text takes part.
    fn keeps_values(&self, before: &[&str], after: &[&str], is_guessed: &[bool]) -> bool;
}

/// The judge of texts that each stand alone.
#[derive(Clone, Copy)]
pub struct Alone<'a> {
    pub language: &'a dyn Language,
    pub context: LintContext<'a>,
}

impl Judge for Alone<'_> {
    fn alone(&self) -> Alone<'_> {
        *self
    }

    fn verdicts(&self, texts: &[&str]) -> Vec<Verdict> {
        texts.iter().map(|text| self.language.lint(text, &self.context)).collect()
    }

    fn keeps_values(&self, before: &[&str], after: &[&str], is_guessed: &[bool]) -> bool {
        (0..before.len()).all(|index| {
            is_guessed[index]
                || self.language.means_the_same(before[index], after[index], &self.context)
        })
    }
}

/// A text, as far as it has been rewritten.
#[derive(Clone)]
pub struct Draft<'t> {
    pub text: Cow<'t, str>,
    /// On the text as it is now.
    pub verdict: Verdict,
    pub may_change: bool,
    /// How many findings have been fixed or suppressed.
    pub applied: usize,
    /// Why its fixes were refused.
    pub failure: Option<Diagnostic>,
}

impl<'t> Draft<'t> {
    pub fn of(text: &'t str, verdict: Verdict) -> Self {
        Self { text: text.into(), verdict, may_change: true, applied: 0, failure: None }
    }

    /// `None` if the text is as it was.
    pub fn new_text(&self) -> Option<&str> {
        if self.applied > 0 { Some(&self.text) } else { None }
    }

    /// Those of its verdict, then the failure if there was one.
    pub fn into_findings(self) -> Vec<Diagnostic> {
        self.verdict.findings.into_iter().chain(self.failure).collect()
    }
}

pub fn texts_of<'d>(drafts: &'d [Draft]) -> Vec<&'d str> {
    drafts.iter().map(|draft| &*draft.text).collect()
}

/// The verdicts that the drafts would have, if each that has a proposed text took it.
pub fn try_out(judge: &dyn Judge, drafts: &[Draft], proposed: &[Option<String>]) -> Vec<Verdict> {
    let texts =
        drafts.iter().zip(proposed).map(|(draft, new)| new.as_deref().unwrap_or(&draft.text));
    judge.verdicts(&Vec::from_iter(texts))
}

pub fn set_verdicts(drafts: &mut [Draft], verdicts: Vec<Verdict>) {
    for (draft, verdict) in drafts.iter_mut().zip(verdicts) {
        draft.verdict = verdict;
    }
}
