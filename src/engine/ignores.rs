//! Writes a suppression comment for each finding. Each is kept only if it is seen to work.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::language::{Code, Verdict};
use super::rewrite::{Alone, Draft, Judge, set_verdicts, try_out};
use crate::diagnostic::{Diagnostic, general};
use crate::text::{self, Edit, Source, apply_edits, content_start, line_end, next_line_start};

/// From the narrowest. A comment above a line reaches only the first statement on it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Placing {
    Above,
    Beside,
    WholeFile,
}

/// Adds comments to the drafts that may change. `applied` counts the findings that they suppress.
pub fn add_ignores(judge: &dyn Judge, drafts: &mut [Draft]) {
    for placing in [Placing::Above, Placing::Beside, Placing::WholeFile] {
        let rounds: Vec<Option<Round>> =
            drafts.iter().map(|draft| Round::of(judge.alone(), draft, placing)).collect();
        let Some((texts, verdicts)) = comments_that_work(judge, drafts, rounds) else { continue };
        for ((draft, text), verdict) in drafts.iter_mut().zip(texts).zip(&verdicts) {
            if let Some(text) = text {
                draft.text = text.into();
                draft.applied += draft.verdict.findings.len() - verdict.findings.len();
            }
        }
        set_verdicts(drafts, verdicts);
    }
}

/// The new text of each draft that gets one, and all the verdicts then. `None` if no draft does.
fn comments_that_work(
    judge: &dyn Judge,
    drafts: &[Draft],
    mut rounds: Vec<Option<Round>>,
) -> Option<(Vec<Option<String>>, Vec<Verdict>)> {
    // Each turn drops a comment, so this ends. One turn is the rule, and two are common.
    loop {
        let texts = Vec::from_iter(rounds.iter().map(|round| round.as_ref()?.new_text()));
        if texts.iter().all(Option::is_none) {
            return None;
        }
        let verdicts = try_out(judge, drafts, &texts);
        let mut is_settled = true;
        for (index, round) in rounds.iter_mut().enumerate() {
            if let (Some(round), Some(_)) = (round, &texts[index]) {
                is_settled &= round.keep_what_works(&verdicts[index].findings);
            }
        }
        if is_settled {
            return Some((texts, verdicts));
        }
    }
}

pub fn can_be_ignored(finding: &Diagnostic) -> bool {
    finding.place.file.is_none()
        && *finding.info != general::UNUSED_SUPPRESSION
        && !finding.is_summary()
}

/// The offset of a comment, and its marker.
type Spot = (usize, &'static str);

/// One placing, tried on one text.
struct Round<'r> {
    alone: Alone<'r>,
    placing: Placing,
    source: Source,
    code: Code,
    finding_count: usize,
    /// The rule and start of each finding that is to get a comment, and where that goes.
    wanted: Vec<(&'static str, usize, Spot)>,
}

impl<'r> Round<'r> {
    fn of(alone: Alone<'r>, draft: &Draft, placing: Placing) -> Option<Self> {
        let findings = &draft.verdict.findings;
        if !draft.may_change || !findings.iter().any(can_be_ignored) {
            return None;
        }
        let mut round = Round {
            alone,
            placing,
            source: Source::new("", &*draft.text),
            code: alone.language.code(&draft.text, &alone.context)?,
            finding_count: findings.len(),
            wanted: Vec::new(),
        };
        for finding in findings.iter().filter(|it| can_be_ignored(it)) {
            let start = finding.span().start();
            if let Some(spot) = round.spot(start) {
                round.wanted.push((finding.rule, start, spot));
            }
        }
        Some(round)
    }

    /// `None` if there is no comment to add, or if the comments would change the code.
    fn new_text(&self) -> Option<String> {
        if self.wanted.is_empty() {
            return None;
        }
        let before = &self.source.text;
        let text = apply_edits(before, &self.edits());
        let code = self.alone.language.code(&text, &self.alone.context)?;
        let old_tokens = self.code.iter().map(|(span, _)| span.of(before));
        let is_same_code = code.iter().map(|(span, _)| span.of(&text)).eq(old_tokens);
        is_same_code.then_some(text)
    }

    /// Takes the findings of the new text. Says whether every comment has done its job.
    fn keep_what_works(&mut self, findings: &[Diagnostic]) -> bool {
        let left: FxHashSet<(&str, usize)> =
            findings.iter().map(|it| (it.rule, it.span().start())).collect();
        let edits = self.edits();
        // The bytes that the first so many edits insert.
        let mut inserted = vec![0];
        for edit in &edits {
            inserted.push(inserted[inserted.len() - 1] + edit.content.len());
        }
        let count = self.wanted.len();
        self.wanted.retain(|&(rule, start, _)| {
            let earlier_edits = edits.partition_point(|edit| edit.span.start() <= start);
            !left.contains(&(rule, start + inserted[earlier_edits]))
        });
        // A comment in the wrong place can raise a finding of its own.
        if self.wanted.len() == count && findings.len() + count > self.finding_count {
            self.wanted.clear();
        }
        self.wanted.len() == count
    }

    /// The start of the token that the offset lies inside, if there is one.
    fn token_around(&self, offset: usize) -> Option<usize> {
        let (token, _) =
            self.code[..self.code.partition_point(|(it, _)| it.start() < offset)].last()?;
        token.contains(offset).then_some(token.start())
    }

    fn spot(&self, offset: usize) -> Option<Spot> {
        let (text, profile) = (&*self.source.text, self.alone.language.profile());
        let line_at = |offset: usize| self.source.line(self.source.line_of(offset));
        let (mut start, top) = (line_at(offset).start(), content_start(text));
        while let Some(token) = self.token_around(start) {
            start = line_at(token).start();
        }
        let has_hashbang = !profile.is_host && text[top..].starts_with("#!");
        let at = match self.placing {
            Placing::WholeFile if has_hashbang => next_line_start(text, top),
            Placing::WholeFile if !profile.is_host => top,
            _ if has_hashbang && start == top => return None,
            Placing::Beside if self.token_around(line_at(offset).end()).is_some() => return None,
            Placing::Beside => line_at(offset).end(),
            Placing::Above | Placing::WholeFile => start,
        };
        let near = self.code.get(self.code.partition_point(|(it, _)| it.end() <= start));
        Some((at, near.map_or(profile.comment_marker, |&(_, marker)| marker)))
    }

    fn edits(&self) -> Vec<Edit> {
        let mut rules_by_spot: BTreeMap<Spot, BTreeSet<&str>> = BTreeMap::new();
        for &(rule, _, spot) in &self.wanted {
            rules_by_spot.entry(spot).or_default().insert(rule);
        }
        let command = if self.placing == Placing::WholeFile { "ignore-file" } else { "ignore" };
        let line_break = text::first_line_break(&self.source.text);
        let mut edits = Vec::new();
        for ((at, marker), rules) in rules_by_spot {
            let comment =
                format!("{marker} motly: {command}[{}]", Vec::from_iter(rules).join(", "));
            let content = if self.placing == Placing::Beside {
                format!("  {comment}")
            } else if text::starts_line(&self.source.text, at) {
                format!("{}{comment}{line_break}", self.margin_at(at))
            } else {
                format!("{line_break}{comment}")
            };
            edits.push(Edit::insert(at, content));
        }
        edits
    }

    /// What a comment above the line that starts here must start with.
    fn margin_at(&self, start: usize) -> &str {
        let (text, profile) = (&*self.source.text, self.alone.language.profile());
        if !profile.indents_comments {
            return "";
        }
        // In Markdown, the line may stand in a quote.
        let is_margin = |it: char| text::BLANKS.contains(&it) || (profile.is_host && it == '>');
        let line = &text[start..line_end(text, start)];
        &line[..line.len() - line.trim_start_matches(is_margin).len()]
    }
}
