use super::Severity;

/// When a rule runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// It says why a file could not be checked, so nothing turns it off.
    Fatal,
    /// It leaves the file without a sound value, so it also stops `motly eval`.
    Evaluation,
    Lint,
    /// Only under target 0.9.
    Loader,
}

/// A rule as users see it. `motly rule` and `docs/rules.md` are made from this.
#[derive(Debug)]
pub struct RuleInfo {
    pub name: &'static str,
    pub severity: Severity,
    pub scope: Scope,
    /// One sentence.
    pub summary: &'static str,
    /// Markdown: why it matters, the exceptions, and what the fix does.
    pub explanation: &'static str,
    /// A file that gets this finding.
    pub bad: &'static str,
    /// A file that gets no finding at all.
    pub good: &'static str,
}

impl RuleInfo {
    /// The rule's page, in Markdown.
    pub fn page(&self) -> String {
        let when = match self.scope {
            Scope::Fatal => ", always on",
            Scope::Loader => ", under target 0.9 only",
            Scope::Evaluation | Scope::Lint => "",
        };
        let example = |text: &str| {
            format!("```motly ignore\n{}\n```", crate::text::visible_lines(text.trim_end()))
        };
        format!(
            "## {}\n\n{} Default: {}{when}.\n\n{}\n\nBad:\n\n{}\n\nGood:\n\n{}\n",
            self.name,
            self.summary,
            self.severity.name(),
            self.explanation,
            example(self.bad),
            example(self.good),
        )
    }
}
