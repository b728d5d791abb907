//! Applies fixes until none is left, and checks the result before anyone writes it.

use std::borrow::Cow;
use std::collections::BTreeSet;

use xxhash_rust::xxh3::xxh3_128;

use super::language::{LintContext, Verdict};
use super::rewrite::{Alone, Draft, Judge, set_verdicts, texts_of, try_out};
use crate::diagnostic::general::LIMIT_EXCEEDED;
use crate::diagnostic::{Diagnostic, Fix};
use crate::limits::MAX_SYNTAX_ERRORS;
use crate::text::{Edit, Span, apply_edits};

/// Overlapping fixes wait for the next round, so nested ones need a round for each level.
const MAX_ROUNDS: usize = 300;
/// A further pass is for the texts that the one before gave up on.
const MAX_PASSES: usize = 10;
/// Each trial lints the whole text. After this many, a round that breaks it loses all its guesses.
const MAX_TRIALS: usize = 200;

/// Fixes the drafts that may change. All take a round of fixes at once, and are then judged again.
pub fn fix(judge: &dyn Judge, drafts: &mut [Draft], allow_unsafe: bool) {
    for _ in 0..MAX_PASSES {
        if !drafts.iter().flat_map(|it| &it.verdict.findings).any(|it| it.fix.is_some()) {
            return;
        }
        let histories = drafts.iter().map(History::of).collect();
        let mut fixing = Fixing { judge, drafts, histories, allow_unsafe };
        fixing.run_rounds();
        let changed = fixing.changed();
        if !fixing.keeps_values() {
            return fixing.start_over_carefully(&changed);
        }
        // What made us give up on one draft may have gone from the others since.
        let has_given_up = fixing.histories.iter().any(|history| history.is_given_up);
        if changed.is_empty() || !has_given_up {
            return;
        }
    }
}

/// What has been done to one draft.
struct History<'t> {
    original: Cow<'t, str>,
    applied_before: usize,
    has_guessed: bool,
    is_given_up: bool,
    /// A digest of each text that it has had.
    seen: BTreeSet<u128>,
    trials_left: usize,
    /// The guesses that would break its present text.
    dropped: BTreeSet<FixId>,
}

/// A finding's span and rule, and what its fix says.
type FixId = (Span, &'static str, String);

impl<'t> History<'t> {
    fn of(draft: &Draft<'t>) -> Self {
        Self {
            original: draft.text.clone(),
            applied_before: draft.applied,
            has_guessed: false,
            is_given_up: false,
            seen: BTreeSet::from([xxh3_128(draft.text.as_bytes())]),
            trials_left: MAX_TRIALS,
            dropped: BTreeSet::new(),
        }
    }
}

struct Fixing<'f, 't> {
    judge: &'f dyn Judge,
    drafts: &'f mut [Draft<'t>],
    histories: Vec<History<'t>>,
    allow_unsafe: bool,
}

impl Fixing<'_, '_> {
    fn run_rounds(&mut self) {
        for _ in 0..MAX_ROUNDS {
            let rounds: Vec<Vec<Choice>> =
                (0..self.drafts.len()).map(|it| self.choose(it)).collect();
            if rounds.iter().any(|round| !round.is_empty()) {
                self.take(rounds);
            } else if !self.give_up_on_broken() {
                return;
            }
        }
        for index in self.changed() {
            self.give_up(index, Some("the fixes do not settle"));
        }
        self.judge_again();
    }

    fn choose(&self, index: usize) -> Vec<Choice> {
        let draft = &self.drafts[index];
        if !draft.may_change || self.histories[index].is_given_up {
            return Vec::new();
        }
        let (findings, dropped) = (&draft.verdict.findings, &self.histories[index].dropped);
        let is_cut_short = findings.len() > MAX_SYNTAX_ERRORS
            && findings.iter().any(|finding| *finding.info == LIMIT_EXCEEDED);
        if self.allow_unsafe && is_cut_short && draft.verdict.broken_parts > 0 {
            return choose(&self.with_all_errors(&draft.text), self.allow_unsafe, dropped);
        }
        choose(findings, self.allow_unsafe, dropped)
    }

    fn with_all_errors(&self, text: &str) -> Vec<Diagnostic> {
        let Alone { language, context } = self.judge.alone();
        let mut options = context.options.clone();
        options.parsing.lists_all_errors = true;
        language.lint(text, &LintContext { options: &options, ..context }).findings
    }

    /// Applies a round of fixes to each draft, less the guesses that would break it.
    fn take(&mut self, mut rounds: Vec<Vec<Choice>>) {
        let (mut texts, mut verdicts) = self.attempt(&rounds);
        let broken = self.broken_by(&verdicts);
        if !broken.is_empty() {
            for index in broken {
                rounds[index] = self.sound_part(index, &rounds[index]);
            }
            (texts, verdicts) = self.attempt(&rounds);
        }
        let still_broken = self.broken_by(&verdicts);
        set_verdicts(self.drafts, verdicts);

        let mut has_given_up = false;
        for (index, text) in texts.into_iter().enumerate() {
            let Some(text) = text else { continue };
            if still_broken.contains(&index) {
                self.give_up(index, Some("a safe fix would leave a syntax error"));
            } else if !self.histories[index].seen.insert(xxh3_128(text.as_bytes())) {
                // Two guesses undo each other, as when one key is checked against two schemas.
                self.give_up(index, None);
            } else {
                self.accept(index, text, &rounds[index]);
                continue;
            }
            has_given_up = true;
        }
        if has_given_up {
            self.judge_again();
        }
    }

    fn attempt(&self, rounds: &[Vec<Choice>]) -> (Vec<Option<String>>, Vec<Verdict>) {
        let mut texts = vec![None; rounds.len()];
        for (index, round) in rounds.iter().enumerate() {
            if !round.is_empty() {
                texts[index] = Some(apply(&self.drafts[index].text, round));
            }
        }
        let verdicts = try_out(self.judge, self.drafts, &texts);
        (texts, verdicts)
    }

    /// The drafts that have more syntax errors under these verdicts than now.
    fn broken_by(&self, verdicts: &[Verdict]) -> Vec<usize> {
        let is_worse =
            |&index: &usize| verdicts[index].broken_parts > self.drafts[index].verdict.broken_parts;
        (0..verdicts.len()).filter(is_worse).collect()
    }

    /// The choices that leave the draft sound. If there are none, they are not tried again.
    fn sound_part(&mut self, index: usize, round: &[Choice]) -> Vec<Choice> {
        let (draft, history) = (&self.drafts[index], &mut self.histories[index]);
        let kept = without_bad_guesses(round, |part| {
            if history.trials_left == 0 {
                return false;
            }
            history.trials_left -= 1;
            let verdict = self.judge.alone().verdict(&apply(&draft.text, part));
            verdict.broken_parts <= draft.verdict.broken_parts
        });
        if kept.is_empty() {
            history.dropped.extend(round.iter().map(Choice::id));
        }
        kept
    }

    fn accept(&mut self, index: usize, text: String, round: &[Choice]) {
        let (draft, history) = (&mut self.drafts[index], &mut self.histories[index]);
        draft.text = text.into();
        draft.applied += round.len();
        history.has_guessed |= round.iter().any(|choice| !choice.fix.is_safe);
        history.dropped.clear();
    }

    /// The safe fixes have changed a value. Those of several drafts may each be safe alone.
    fn start_over_carefully(mut self, changed: &[usize]) {
        if let &[only] = changed {
            self.give_up(only, Some("a safe fix would change the file's meaning"));
            return self.judge_again();
        }
        for &index in changed {
            self.undo(index);
        }
        self.judge_again();
        for &own in changed {
            for (index, draft) in self.drafts.iter_mut().enumerate() {
                draft.may_change = index == own;
            }
            fix(self.judge, self.drafts, self.allow_unsafe);
        }
    }

    /// While a syntax error remains, the guesses before it are unchecked. Says whether any went.
    fn give_up_on_broken(&mut self) -> bool {
        if self.judge.alone().language.profile().is_host {
            return false;
        }
        let mut broken = self.changed();
        broken.retain(|&index| self.drafts[index].verdict.broken_parts > 0);
        if broken.is_empty() {
            return false;
        }
        for index in broken {
            self.give_up(index, None);
        }
        self.judge_again();
        true
    }

    fn give_up(&mut self, index: usize, failure: Option<&str>) {
        self.undo(index);
        self.histories[index].is_given_up = true;
        if let Some(cause) = failure {
            self.drafts[index].may_change = false;
            self.drafts[index].failure = Some(Diagnostic::internal_error(Span::default(), cause));
        }
    }

    fn undo(&mut self, index: usize) {
        let (draft, history) = (&mut self.drafts[index], &mut self.histories[index]);
        draft.text = history.original.clone();
        draft.applied = history.applied_before;
        history.has_guessed = false;
    }

    fn judge_again(&mut self) {
        let verdicts = self.judge.verdicts(&texts_of(self.drafts));
        set_verdicts(self.drafts, verdicts);
    }

    fn changed(&self) -> Vec<usize> {
        let has_changed =
            |&index: &usize| self.drafts[index].applied > self.histories[index].applied_before;
        (0..self.drafts.len()).filter(has_changed).collect()
    }

    fn keeps_values(&self) -> bool {
        let before = Vec::from_iter(self.histories.iter().map(|it| &*it.original));
        let is_guessed = Vec::from_iter(self.histories.iter().map(|it| it.has_guessed));
        self.changed().is_empty()
            || self.judge.keeps_values(&before, &texts_of(self.drafts), &is_guessed)
    }
}

/// A fix, with the span and rule of the finding that offers it.
#[derive(Clone)]
struct Choice {
    span: Span,
    rule: &'static str,
    fix: Fix,
}

impl Choice {
    fn id(&self) -> FixId {
        (self.span, self.rule, self.fix.message.clone())
    }
}

fn apply(text: &str, round: &[Choice]) -> String {
    let mut edits: Vec<&Edit> = round.iter().flat_map(|choice| &choice.fix.edits).collect();
    edits.sort_by_key(|edit| edit.span);
    apply_edits(text, edits)
}

/// The safe fixes, and the guesses that are sound with them. The others are found by halving.
fn without_bad_guesses(
    round: &[Choice],
    mut is_sound: impl FnMut(&[Choice]) -> bool,
) -> Vec<Choice> {
    let (mut kept, guesses): (Vec<Choice>, Vec<Choice>) =
        round.iter().cloned().partition(|choice| choice.fix.is_safe);
    let mut pending = vec![&guesses[..]];
    while let Some(part) = pending.pop() {
        kept.extend_from_slice(part);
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
fn choose(findings: &[Diagnostic], allow_unsafe: bool, dropped: &BTreeSet<FixId>) -> Vec<Choice> {
    let mut round = Vec::new();
    let mut taken: BTreeSet<(usize, usize)> = BTreeSet::new();
    for finding in findings {
        let Some(fix) = &finding.fix else { continue };
        let is_allowed = finding.place.file.is_none() && (fix.is_safe || allow_unsafe);
        if !is_allowed || fix.edits.iter().any(|edit| collides(edit.span, &taken)) {
            continue;
        }
        let choice = Choice { span: finding.span(), rule: finding.rule, fix: fix.clone() };
        if !dropped.contains(&choice.id()) {
            taken.extend(fix.edits.iter().map(|edit| (edit.span.start(), edit.span.end())));
            round.push(choice);
        }
    }
    round
}

fn collides(span: Span, taken: &BTreeSet<(usize, usize)>) -> bool {
    let (start, end) = (span.start(), span.end());
    let before = taken.range(..(end.max(start + 1), 0)).next_back();
    before.is_some_and(|&(other_start, other_end)| other_end > start || other_start == start)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::RuleInfo;
    use crate::engine::{Catalogue, Formatted, Language, NoFiles, Profile};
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

        fn format_sound_parts(
            &self,
            _: &str,
            _: &FormatOptions,
        ) -> Result<Formatted, Vec<Diagnostic>> {
            Ok(Formatted::default())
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
            let mut drafts = [Draft::of(text, Capitals.lint(text, &context))];
            fix(&Alone { language: &Capitals, context }, &mut drafts, true);
            assert_eq!(drafts[0].new_text(), expected);
        }
    }

    /// The value is whether any text has an `a`. One is needless while another text has one too.
    struct Repeats<'a>(Alone<'a>);

    impl Judge for Repeats<'_> {
        fn alone(&self) -> Alone<'_> {
            self.0
        }

        fn verdicts(&self, texts: &[&str]) -> Vec<Verdict> {
            let is_repeated = texts.iter().filter(|text| **text == "a").count() > 1;
            let mut verdicts = vec![Verdict::default(); texts.len()];
            for (text, verdict) in texts.iter().zip(&mut verdicts) {
                if is_repeated && *text == "a" {
                    let mut finding = Diagnostic::new(Span::new(0, 1), "").correcting_to("");
                    finding.fix.as_mut().unwrap().is_safe = true;
                    verdict.findings.push(finding);
                }
            }
            verdicts
        }

        fn keeps_values(&self, before: &[&str], after: &[&str], _: &[bool]) -> bool {
            before.contains(&"a") == after.contains(&"a")
        }
    }

    #[test]
    fn fixes_that_are_not_safe_together_are_applied_one_text_at_a_time() {
        let (options, rules) = (LintOptions::default(), Catalogue::new(std::iter::empty()));
        let context = LintContext { options: &options, resolver: &NoFiles, rules: &rules };
        let judge = Repeats(Alone { language: &Capitals, context });
        let verdicts = judge.verdicts(&["a"; 3]);
        let mut drafts = Vec::from_iter(verdicts.into_iter().map(|it| Draft::of("a", it)));
        fix(&judge, &mut drafts, false);
        assert_eq!(texts_of(&drafts), ["", "", "a"]);
        assert!(drafts.into_iter().all(|draft| draft.into_findings().is_empty()));
    }
}
