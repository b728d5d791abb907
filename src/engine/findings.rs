//! Runs rules and collects their findings.

use super::cap::Capped;
use super::catalogue::Catalogue;
use super::commands::Suppression;
use super::suppress::Claims;
use super::unused_suppression;
use crate::diagnostic::{self, Diagnostic, RuleInfo, Scope, Severity, general};
use crate::options::LintOptions;

/// `Check` is a function from a language's facts to findings.
pub struct Rule<Check> {
    pub info: &'static RuleInfo,
    pub check: Check,
}

/// Declares a file's `RULE` from a [`rule_info`](diagnostic::rule_info), the file's `check`
/// function, and the `Rule` type of its language.
macro_rules! rule {
    ($($info:tt)+) => {
        pub static RULE: Rule = Rule { info: &$crate::diagnostic::rule_info! { $($info)+ }, check };
    };
}
pub(crate) use rule;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Lint,
    /// In a host file a syntax error spoils one piece and no more, so it can be suppressed too.
    LintHost,
    /// The errors leave the file without a value, and no setting hides them. Warnings are doubts.
    Data,
}

pub struct Findings<'o> {
    options: &'o LintOptions,
    purpose: Purpose,
    pub found: Vec<Diagnostic>,
    /// Set if some check was not run, so that a comment which seems unused may be needed.
    pub is_partial: bool,
}

impl<'o> Findings<'o> {
    pub fn for_lint(options: &'o LintOptions) -> Self {
        Self { options, purpose: Purpose::Lint, found: Vec::new(), is_partial: false }
    }

    pub fn for_host(options: &'o LintOptions) -> Self {
        Self { purpose: Purpose::LintHost, ..Self::for_lint(options) }
    }

    pub fn for_data(options: &'o LintOptions) -> Self {
        Self { purpose: Purpose::Data, ..Self::for_lint(options) }
    }

    /// `None` if the rule is off.
    fn severity_of(&self, rule: &RuleInfo) -> Option<Severity> {
        let configured = self.options.severity_of(rule);
        match (self.purpose, rule.scope) {
            (Purpose::Lint | Purpose::LintHost, _) => configured,
            (_, Scope::Fatal | Scope::Evaluation | Scope::Command) => Some(Severity::Error),
            (_, Scope::Doubt) => configured.and(Some(Severity::Warning)),
            (_, Scope::Lint | Scope::Style | Scope::Loader) => None,
        }
    }

    /// Runs each of the rules that is on.
    pub fn run<Facts, Check: Fn(&Facts) -> Vec<Diagnostic>>(
        &mut self,
        rules: &[&Rule<Check>],
        facts: &Facts,
    ) {
        for rule in rules {
            let Some(severity) = self.severity_of(rule.info) else { continue };
            let found = (rule.check)(facts).into_iter().capped();
            let named = found.into_iter().map(|finding| finding.of_rule(rule.info));
            self.found.extend(named.map(|finding| finding.with_severity(severity)));
        }
    }

    /// Takes findings that have their rule already, such as those in a file that this one uses.
    pub fn adopt(&mut self, findings: impl IntoIterator<Item = Diagnostic>) {
        for finding in findings.into_iter().capped() {
            if let Some(severity) = self.severity_of(finding.info) {
                self.found.push(finding.with_severity(severity));
            }
        }
    }

    pub fn has_errors(&self) -> bool {
        self.found.iter().any(Diagnostic::is_error)
    }

    /// All the findings in reading order, whatever any comment says.
    pub fn into_all(mut self) -> Vec<Diagnostic> {
        diagnostic::sort(&mut self.found);
        self.found
    }

    pub fn into_errors(mut self) -> Vec<Diagnostic> {
        self.found.retain(Diagnostic::is_error);
        self.into_all()
    }

    /// The findings that no comment suppresses, and one for each comment that has no effect.
    pub fn finish(
        mut self,
        text: &str,
        suppressions: &[Suppression],
        rules: &Catalogue,
    ) -> Vec<Diagnostic> {
        let mut claims = Claims::of(suppressions, self.purpose == Purpose::LintHost);
        claims.drop_claimed(&mut self.found);
        if !self.is_partial && self.severity_of(&general::UNUSED_SUPPRESSION).is_some() {
            let mut unused =
                unused_suppression::check(text, suppressions, &claims, rules, self.options);
            claims.drop_claimed(&mut unused);
            self.adopt(unused);
        }
        self.into_all()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_that_is_off_does_not_run() {
        let runs = std::cell::Cell::new(0);
        let check = |_: &()| {
            runs.update(|runs| runs + 1);
            Vec::new()
        };
        let rule = Rule { info: &general::UNUSED_SUPPRESSION, check };
        let off =
            LintOptions { rules: [(rule.info.name.into(), None)].into(), ..Default::default() };
        for (options, expected) in [(off, 0), (LintOptions::default(), 1)] {
            Findings::for_lint(&options).run(&[&rule], &());
            assert_eq!(runs.get(), expected);
        }
    }
}
