use super::Severity;

/// When a rule runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// It says why a file could not be checked, so nothing turns it off.
    Fatal,
    /// It leaves the file without a sound value, so it also stops `motly eval`.
    Evaluation,
    /// The data may not be what was meant, so `motly eval` and `motly convert` warn too.
    Doubt,
    Lint,
    /// It is about style alone, so it runs only if a setting or `--select` names it.
    Style,
    /// Only under target 0.9.
    Loader,
    /// No lint rule: a command says why it could not do all of its work.
    Command,
}

/// A rule as users see it. `motly rule` and `docs/rules.md` are made from this.
pub struct RuleInfo {
    pub name: &'static str,
    pub severity: Severity,
    pub scope: Scope,
    /// One sentence.
    pub summary: &'static str,
    /// Markdown, as the lines of a doc comment: why it matters, the exceptions, and the fix.
    pub explanation: &'static str,
    /// The names and texts of other files that the examples need.
    pub companions: &'static [(&'static str, &'static str)],
    /// A file that gets this finding. Empty if this is no lint rule.
    pub bad: &'static str,
    /// A file that gets no finding at all.
    pub good: &'static str,
}

/// A [`RuleInfo`]. The first line of the doc comment is the summary, and the rest the explanation.
macro_rules! rule_info {
    (
        #[doc = $summary:literal] #[doc = $gap:literal] $(#[doc = $line:literal])+
        $name:literal: $severity:ident, $scope:ident,
        $(companions: $companions:expr,)?
        $(bad: $bad:literal, good: $good:literal,)?
    ) => {
        $crate::diagnostic::RuleInfo {
            name: $name,
            severity: $crate::diagnostic::Severity::$severity,
            scope: $crate::diagnostic::Scope::$scope,
            summary: $summary.trim_ascii(),
            explanation: $crate::diagnostic::rule_info!(@page concat!($($line, "\n"),+), ""),
            companions: $crate::diagnostic::rule_info!(
                @page $crate::diagnostic::rule_info!(@first $($companions,)? &[],), &[]
            ),
            bad: $crate::diagnostic::rule_info!(@page concat!($($bad)?), ""),
            good: $crate::diagnostic::rule_info!(@page concat!($($good)?), ""),
        }
    };
    // Only the command shows a rule's page, and a browser should not have to download it.
    (@page $part:expr, $empty:expr) => { if cfg!(feature = "cli") { $part } else { $empty } };
    (@first $first:expr, $($default:expr,)?) => { $first };
}
pub(crate) use rule_info;

impl PartialEq for RuleInfo {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl std::fmt::Debug for RuleInfo {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.name)
    }
}

impl RuleInfo {
    pub fn explanation(&self) -> String {
        let lines = self.explanation.lines().map(|line| line.strip_prefix(' ').unwrap_or(line));
        lines.collect::<Vec<&str>>().join("\n")
    }

    /// The rule's page, in Markdown, with its examples in `language`.
    pub fn page(&self, language: &str) -> String {
        let severity = self.severity.name();
        let default = match self.scope {
            Scope::Fatal => format!("Default: {severity}, always on."),
            Scope::Loader => format!("Default: {severity}, under target 0.9 only."),
            Scope::Evaluation | Scope::Doubt | Scope::Lint => format!("Default: {severity}."),
            Scope::Style => "Default: off.".to_owned(),
            Scope::Command => "Not a lint rule.".to_owned(),
        };
        // Most examples are wrong on purpose, so `ignore` keeps motly from checking its own page.
        let example = |(title, text): (String, &str)| {
            let fence = if text.contains("```") { "````" } else { "```" };
            let text = crate::text::visible_lines(text.trim_end_matches('\n'));
            let block = format!("{fence}{language} ignore\n{text}\n{fence}");
            // At the margin, the markers would make the page itself look unmerged.
            let margin = if text.starts_with("<<<<<<<") { "\n " } else { "\n" };
            format!("\n{title}:\n{}\n", format!("\n{block}").replace('\n', margin))
        };
        let companions =
            self.companions.iter().map(|&(name, text)| (format!("With `{name}`"), text));
        let own = [("Bad", self.bad), ("Good", self.good)]
            .into_iter()
            .filter(|_| self.scope != Scope::Command)
            .map(|(title, text)| (title.to_owned(), text));
        let examples: String = companions.chain(own).map(example).collect();
        format!(
            "## {}\n\n{} {default}\n\n{}\n{examples}",
            self.name,
            self.summary,
            self.explanation()
        )
    }
}
