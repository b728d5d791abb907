//! Drops the findings that `ignore` comments claim.

use rustc_hash::{FxHashMap, FxHashSet};

use super::commands::{Command, Suppression};
use crate::diagnostic::{self, Diagnostic, Scope};
use crate::text::Span;

/// One rule name in one comment.
#[derive(Clone, Copy)]
struct Claim {
    reach: Span,
    comment: Span,
}

pub struct Claims<'s> {
    /// In the order in which their reaches start.
    by_rule: FxHashMap<&'s str, Vec<Claim>>,
    used: FxHashSet<(Span, &'s str)>,
    may_claim_fatal: bool,
}

impl<'s> Claims<'s> {
    pub fn of(suppressions: &[Suppression<'s>], may_claim_fatal: bool) -> Self {
        let mut by_rule: FxHashMap<&str, Vec<Claim>> = FxHashMap::default();
        for &Suppression { comment, ref command, subject, .. } in suppressions {
            let reach = match (command, subject) {
                (Command::IgnoreFile(_), _) => Span::EVERYTHING,
                (_, Some(subject)) => subject.to(comment),
                (_, None) => continue,
            };
            for rule in command.rules() {
                by_rule.entry(rule).or_default().push(Claim { reach, comment });
            }
        }
        by_rule.values_mut().for_each(|claims| claims.sort_by_key(|claim| claim.reach.start()));
        Self { by_rule, used: FxHashSet::default(), may_claim_fatal }
    }

    /// Whether a comment would drop a finding of the rule that starts at the offset.
    pub fn covers(&self, rule: &str, offset: usize) -> bool {
        self.by_rule.get(rule).into_iter().flatten().any(|claim| claim.reach.contains(offset))
    }

    pub fn is_used(&self, comment: Span, rule: &'s str) -> bool {
        self.used.contains(&(comment, rule))
    }

    /// Sweeps findings and claims together in text order, so that many of both stay cheap.
    pub fn drop_claimed(&mut self, findings: &mut Vec<Diagnostic>) {
        if self.by_rule.is_empty() {
            return;
        }
        diagnostic::sort(findings);
        // For each rule, the claims that lie ahead, and those that have started, innermost last.
        let mut sweeps: FxHashMap<&str, (&[Claim], Vec<Claim>)> =
            self.by_rule.iter().map(|(&rule, claims)| (rule, (&claims[..], Vec::new()))).collect();
        findings.retain(|finding| {
            let is_exempt = finding.place.file.is_some()
                || (finding.info.scope == Scope::Fatal && !self.may_claim_fatal);
            let Some((ahead, open)) = sweeps.get_mut(finding.rule).filter(|_| !is_exempt) else {
                return true;
            };
            let offset = finding.span().start();
            let (started, rest) =
                ahead.split_at(ahead.partition_point(|it| it.reach.start() <= offset));
            open.extend(started);
            *ahead = rest;
            while open.pop_if(|claim| !claim.reach.contains(offset)).is_some() {}
            self.used.extend(open.last().map(|claim| (claim.comment, finding.rule)));
            open.is_empty()
        });
    }
}
