//! Applies fixes until none is left, and checks the result before anyone writes it.

use std::collections::BTreeSet;

use xxhash_rust::xxh3::xxh3_128;

use super::language::{Language, LintContext, Verdict};
use crate::diagnostic::{Diagnostic, Fix};
use crate::text::{Edit, Span, apply_edits};

/// Overlapping fixes wait for the next round, so nested ones need a round for each level.
const MAX_ROUNDS: usize = 300;
/// Each trial lints the whole text. After this many, a round that breaks it loses all its guesses.
const MAX_TRIALS: usize = 200;

#[derive(Debug)]
pub struct Fixed {
    pub text: String,
    pub applied: usize,
    /// The findings in the fixed text.
    pub remaining: Vec<Diagnostic>,
}

/// Fixes `text`, on which `verdict` was given. `Ok(None)` means that nothing could be fixed.
pub fn fix(
    language: &dyn Language,
    text: &str,
    verdict: &Verdict,
    context: &LintContext,
    allow_unsafe: bool,
) -> Result<Option<Fixed>, Box<Diagnostic>> {
    let failure = |what: &str| Err(Box::new(Diagnostic::internal_error(Span::default(), what)));
    let mut fixed: Option<Fixed> = None;
    let mut broken = verdict.broken_parts;
    let mut guessed = false;
    let mut seen = BTreeSet::from([xxh3_128(text.as_bytes())]);
    let mut trials = 0..MAX_TRIALS;
    // The findings in the current text whose guesses would break it.
    let mut dropped = BTreeSet::new();
    for _ in 0..MAX_ROUNDS {
        let (current, findings, applied) = match &fixed {
            Some(fixed) => (fixed.text.as_str(), fixed.remaining.as_slice(), fixed.applied),
            None => (text, verdict.findings.as_slice(), 0),
        };
        let round = choose(findings, allow_unsafe, &dropped);
        if round.is_empty() {
            if broken > 0 && !language.profile().is_host {
                // Some errors remain that we cannot fix, so the guesses so far are unchecked.
                return Ok(None);
            }
            if fixed.is_some() && !guessed && !language.means_the_same(text, current, context) {
                return failure("a safe fix would change the file's meaning");
            }
            return Ok(fixed);
        }
        let attempt = |round: &[Choice]| {
            let text = apply(current, round);
            let verdict = language.lint(&text, context);
            (verdict.broken_parts <= broken).then_some((text, verdict))
        };
        let (round, result) = match attempt(&round) {
            None => {
                let kept = without_bad_guesses(&round, |part| {
                    trials.next().is_some() && attempt(part).is_some()
                });
                if kept.is_empty() {
                    dropped.extend(round.iter().map(|choice| choice.finding));
                    continue;
                }
                let result = attempt(&kept);
                (kept, result)
            }
            result => (round, result),
        };
        let Some((text, verdict)) = result else {
            return failure("a safe fix would leave a syntax error");
        };
        if !seen.insert(xxh3_128(text.as_bytes())) {
            // Two guesses undo each other, as when one key is held against two schemas.
            return Ok(None);
        }
        guessed |= round.iter().any(|choice| !choice.fix.is_safe);
        broken = verdict.broken_parts;
        dropped.clear();
        fixed = Some(Fixed { text, applied: applied + round.len(), remaining: verdict.findings });
    }
    failure("the fixes do not settle")
}

#[derive(Clone, Copy)]
struct Choice<'d> {
    /// The index of the finding that offers the fix.
    finding: usize,
    fix: &'d Fix,
}

fn apply(text: &str, round: &[Choice]) -> String {
    let mut edits: Vec<&Edit> = round.iter().flat_map(|choice| &choice.fix.edits).collect();
    edits.sort_by_key(|edit| edit.span);
    apply_edits(text, edits)
}

/// The safe fixes, and the guesses that are sound with them. The others are found by halving.
fn without_bad_guesses<'d>(
    round: &[Choice<'d>],
    mut is_sound: impl FnMut(&[Choice]) -> bool,
) -> Vec<Choice<'d>> {
    let (mut kept, guesses): (Vec<Choice>, Vec<Choice>) =
        round.iter().partition(|choice| choice.fix.is_safe);
    let mut pending = vec![&guesses[..]];
    while let Some(part) = pending.pop() {
        kept.extend(part);
        if !is_sound(&kept) {
            kept.truncate(kept.len() - part.len());
            if part.len() > 1 {
                let (first, second) = part.split_at(part.len() / 2);
                pending.extend([second, first]);
            }
        }
    }
    kept
}

/// Takes each fix whose edits touch none that is already taken.
fn choose<'d>(
    findings: &'d [Diagnostic],
    allow_unsafe: bool,
    dropped: &BTreeSet<usize>,
) -> Vec<Choice<'d>> {
    let mut round = Vec::new();
    let mut taken: BTreeSet<(usize, usize)> = BTreeSet::new();
    for (index, finding) in findings.iter().enumerate() {
        let is_usable = finding.place.file.is_none() && !dropped.contains(&index);
        let Some(fix) = finding.fix.as_ref().filter(|_| is_usable) else { continue };
        let collides = |edit: &Edit| {
            let (start, end) = (edit.span.start(), edit.span.end());
            let before = taken.range(..(end.max(start + 1), 0)).next_back();
            before
                .is_some_and(|&(other_start, other_end)| other_end > start || other_start == start)
        };
        if (fix.is_safe || allow_unsafe) && !fix.edits.iter().any(collides) {
            taken.extend(fix.edits.iter().map(|edit| (edit.span.start(), edit.span.end())));
            round.push(Choice { finding: index, fix });
        }
    }
    round
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::RuleInfo;
    use crate::engine::{Catalogue, NoFiles, Profile};
    use crate::options::{FormatOptions, LintOptions};

    /// It would make each letter a capital, and `x` a `!` first. A `!` is a syntax error.
    struct Capitals;

    impl Language for Capitals {
        fn profile(&self) -> &'static Profile {
            const { &Profile::new("capitals", "#", &[]) }
        }

        fn rules(&self) -> Vec<&'static RuleInfo> {
            Vec::new()
        }

        fn format(&self, text: &str, _: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
            Ok(text.to_owned())
        }

        fn lint(&self, text: &str, _: &LintContext) -> Verdict {
            let guess = |at, new: &str| Diagnostic::new(Span::sized(at, 1), "").correcting_to(new);
            let bad = text.match_indices(['x', '?']).map(|(at, _)| guess(at, "!"));
            let letters = text.match_indices(char::is_lowercase);
            let findings = bad.chain(letters.map(|(at, it)| guess(at, &it.to_uppercase())));
            Verdict { findings: findings.collect(), broken_parts: text.contains('!').into() }
        }

        fn means_the_same(&self, _: &str, _: &str, _: &LintContext) -> bool {
            false
        }
    }

    #[test]
    fn a_guess_that_breaks_the_text_is_dropped_and_the_others_are_applied() {
        let (options, rules) = (LintOptions::default(), Catalogue::new(std::iter::empty()));
        let context = LintContext { options: &options, resolver: &NoFiles, rules: &rules };
        for (text, expected) in [("a?b?c", Some("A?B?C")), ("ax", Some("AX")), ("?", None)] {
            let fixed = fix(&Capitals, text, &Capitals.lint(text, &context), &context, true);
            assert_eq!(fixed.unwrap().map(|fixed| fixed.text).as_deref(), expected);
        }
    }
}
