//! Drops the findings that `ignore` comments claim.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cap;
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
        for claims in by_rule.values_mut() {
            claims.sort_by_key(|claim| claim.reach.start());
        }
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
        let mut sweeps: FxHashMap<&str, Sweep> =
            self.by_rule.iter().map(|(&rule, claims)| (rule, Sweep::over(claims))).collect();
        findings.retain_mut(|finding| {
            let is_exempt = finding.place.file.is_some()
                || (finding.info.scope == Scope::Fatal && !self.may_claim_fatal);
            if is_exempt {
                return true;
            }
            let rule = finding.rule;
            let Some(sweep) = sweeps.get_mut(rule) else { return true };
            let mut is_unclaimed = |sweep: &mut Sweep, span: Span| {
                let claim = sweep.innermost_at(span.start());
                self.used.extend(claim.map(|claim| (claim.comment, rule)));
                claim.is_none()
            };
            if finding.is_summary() {
                let sweep = &mut sweep.clone();
                return cap::retain_in(finding, |&span| is_unclaimed(sweep, span));
            }
            is_unclaimed(sweep, finding.span())
        });
    }
}

/// The claims of one rule, met in text order.
#[derive(Clone)]
struct Sweep<'c> {
    ahead: &'c [Claim],
    /// Those that have started, innermost last.
    open: Vec<Claim>,
}

impl<'c> Sweep<'c> {
    fn over(claims: &'c [Claim]) -> Self {
        Self { ahead: claims, open: Vec::new() }
    }

    fn innermost_at(&mut self, offset: usize) -> Option<Claim> {
        let (started, rest) =
            self.ahead.split_at(self.ahead.partition_point(|it| it.reach.start() <= offset));
        self.open.extend(started);
        self.ahead = rest;
        while self.open.pop_if(|claim| !claim.reach.contains(offset)).is_some() {}
        self.open.last().copied()
    }
}
