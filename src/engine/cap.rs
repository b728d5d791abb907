//! Keeps a rule with millions of findings from filling the memory.
//!
//! Past the limit, a summary of the same rule and severity stands for the rest, and keeps only their
//! spans. So the counts, the exit code and the effect of each comment are as they would have been.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::limits::MAX_FINDINGS_OF_A_RULE;
use crate::text::{Span, plural};

pub trait Capped: Iterator<Item = Diagnostic> + Sized {
    /// Like `collect`, within the limit. A rule whose findings grow with the file ends in this.
    fn capped(self) -> Vec<Diagnostic> {
        cap(self, MAX_FINDINGS_OF_A_RULE)
    }
}

impl<Findings: Iterator<Item = Diagnostic>> Capped for Findings {}

#[derive(Default)]
struct Tally {
    listed: usize,
    /// At most one for each severity.
    summaries: Vec<Diagnostic>,
}

impl Tally {
    fn leave_out(&mut self, finding: &Diagnostic) {
        let is_alike =
            |it: &&mut Diagnostic| (it.severity, it.is_mild) == (finding.severity, finding.is_mild);
        match self.summaries.iter_mut().find(is_alike) {
            Some(summary) => summary.left_out.extend(finding.spans()),
            None => self.summaries.push(Diagnostic {
                severity: finding.severity,
                is_mild: finding.is_mild,
                left_out: finding.spans().to_vec(),
                ..Diagnostic::new(finding.place.clone(), "").of_rule(finding.info)
            }),
        }
    }
}

fn cap(mut findings: impl Iterator<Item = Diagnostic>, limit: usize) -> Vec<Diagnostic> {
    let mut listed = Vec::from_iter(findings.by_ref().take(limit));
    if listed.len() < limit {
        return listed;
    }
    let mut tallies: FxHashMap<_, Tally> = FxHashMap::default();
    for finding in std::mem::take(&mut listed).into_iter().chain(findings) {
        let file = finding.place.file.as_ref().map(Arc::as_ptr);
        let tally = tallies.entry((finding.rule, file)).or_default();
        if tally.listed < limit && !finding.is_summary() {
            tally.listed += 1;
            listed.push(finding);
        } else {
            tally.leave_out(&finding);
        }
    }
    for mut summary in tallies.into_values().flat_map(|tally| tally.summaries) {
        summary.left_out.sort_unstable();
        word(&mut summary);
        listed.push(summary);
    }
    listed
}

/// Keeps the findings of a summary whose spans pass, which come in order. Says whether any is left.
pub fn retain_in(summary: &mut Diagnostic, keep: impl FnMut(&Span) -> bool) -> bool {
    summary.left_out.retain(keep);
    word(summary);
    summary.is_summary()
}

fn word(summary: &mut Diagnostic) {
    let Some(&first) = summary.left_out.first() else { return };
    summary.place.span = first;
    summary.message = format!(
        "{} of this rule from here on, past the limit of {MAX_FINDINGS_OF_A_RULE} that are listed",
        plural(summary.left_out.len(), "more finding")
    );
    summary.help = Some("fix those that are listed, or turn the rule off for this file".into());
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::general::SYNTAX_ERROR;

    #[test]
    fn an_error_behind_warnings_is_still_an_error() {
        let finding =
            |at| Diagnostic::new(Span::sized(at, 1), "").mild_if(at != 7).of_rule(&SYNTAX_ERROR);
        let capped = cap((0..10).map(finding), 3);
        let seen = capped.iter().map(|it| (it.span().start(), it.count(), it.is_error()));
        let expected = [(0, 1, false), (1, 1, false), (2, 1, false), (3, 6, false), (7, 1, true)];
        assert_eq!(Vec::from_iter(seen), expected);
        assert_eq!(format!("{:?}", cap(capped.iter().cloned(), 3)), format!("{capped:?}"));
    }
}
