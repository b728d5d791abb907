//! Applies fixes until none is left, and checks the result before anyone writes it.

use std::collections::BTreeSet;

use xxhash_rust::xxh3::xxh3_128;

use super::language::{Language, LintContext, Verdict};
use crate::diagnostic::Diagnostic;

use crate::text::{Edit, Span, apply_edits};

/// Overlapping fixes wait for the next round, so nested ones need a round for each level.
const MAX_ROUNDS: usize = 300;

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
    for _ in 0..MAX_ROUNDS {
        let (current, findings, applied) = match &fixed {
            Some(fixed) => (fixed.text.as_str(), fixed.remaining.as_slice(), fixed.applied),
            None => (text, verdict.findings.as_slice(), 0),
        };
        let round = choose(findings, allow_unsafe);
        if round.fixes == 0 {
            if broken > 0 && !language.profile().is_host {
                // Some errors remain that we cannot fix, so the guesses so far are unchecked.
                return Ok(None);
            }
            if fixed.is_some() && !guessed && !language.means_the_same(text, current, context) {
                return failure("a safe fix would change the file's meaning");
            }
            return Ok(fixed);
        }
        guessed |= round.guesses;
        let text = apply_edits(current, round.edits);
        if !seen.insert(xxh3_128(text.as_bytes())) {
            // Two guesses undo each other, as when one key is held against two schemas.
            return Ok(None);
        }
        let Verdict { findings: remaining, broken_parts } = language.lint(&text, context);
        if broken_parts > std::mem::replace(&mut broken, broken_parts) {
            return failure("a fix would leave a syntax error");
        }

        fixed = Some(Fixed { text, applied: applied + round.fixes, remaining });
    }
    failure("the fixes do not settle")
}

struct Round<'d> {
    edits: Vec<&'d Edit>,
    fixes: usize,
    guesses: bool,
}

/// Takes each fix whose edits touch none that is already taken.
fn choose(findings: &[Diagnostic], allow_unsafe: bool) -> Round<'_> {
    let mut round = Round { edits: Vec::new(), fixes: 0, guesses: false };
    let mut taken: BTreeSet<(usize, usize)> = BTreeSet::new();
    let in_this_file = findings.iter().filter(|finding| finding.place.file.is_none());
    for fix in in_this_file.filter_map(|finding| finding.fix.as_ref()) {
        let collides = |edit: &Edit| {
            let (start, end) = (edit.span.start(), edit.span.end());
            let before = taken.range(..(end.max(start + 1), 0)).next_back();
            before
                .is_some_and(|&(other_start, other_end)| other_end > start || other_start == start)
        };
        if (fix.is_safe || allow_unsafe) && !fix.edits.iter().any(collides) {
            taken.extend(fix.edits.iter().map(|edit| (edit.span.start(), edit.span.end())));
            round.edits.extend(&fix.edits);
            round.fixes += 1;
            round.guesses |= !fix.is_safe;
        }
    }
    round.edits.sort_by_key(|edit| edit.span);
    round
}
