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
    /// The names and texts of other files that the examples need.
    pub companions: &'static [(&'static str, &'static str)],
    /// A file that gets this finding.
    pub bad: &'static str,
    /// A file that gets no finding at all.
    pub good: &'static str,
}

impl RuleInfo {
    /// The rule's page, in Markdown, with its examples in `language`.
    pub fn page(&self, language: &str) -> String {
        let when = match self.scope {
            Scope::Fatal => ", always on",
            Scope::Loader => ", under target 0.9 only",
            Scope::Evaluation | Scope::Lint => "",
        };
        // Most examples are wrong on purpose, so `ignore` keeps motly from checking its own page.
        let example = |title: &str, text: &str| {
            let fence = if text.contains("```") { "````" } else { "```" };
            format!(
                "\n{title}:\n\n{fence}{language} ignore\n{}\n{fence}\n",
                crate::text::visible_lines(text.trim_end_matches('\n'))
            )
        };
        let companions: String = self
            .companions
            .iter()
            .map(|(name, text)| example(&format!("With `{name}`"), text))
            .collect();
        format!(
            "## {}\n\n{} Default: {}{when}.\n\n{}\n{companions}{}{}",
            self.name,
            self.summary,
            self.severity.name(),
            self.explanation,
            example("Bad", self.bad),
            example("Good", self.good),
        )
    }
}
