//! The rules' pages, as `motly rule` prints them.

use std::sync::{LazyLock, OnceLock};

use super::batch::Finding;
use super::sandbox::{Run, Sandbox};
use super::spelling::decode_code_points;

#[derive(Default)]
pub struct RulePage {
    pub name: String,
    /// What stands above the examples, on one line.
    pub prose: String,
    pub language: String,
    pub is_for_loader: bool,
    /// The name and text of each other file that the examples need.
    pub companions: Vec<(String, String)>,
    pub bad: String,
    pub good: String,
    findings_in_bad: OnceLock<Vec<Finding>>,
}

/// The page of every rule that lint reports.
pub fn lint_rules() -> &'static [RulePage] {
    static PAGES: LazyLock<Vec<RulePage>> = LazyLock::new(|| {
        let sandbox = Sandbox::with(&[]);
        let list = sandbox.run("rule").exits(0).stdout;
        let pages = list.lines().filter_map(|line| {
            let name = line.split(' ').next().unwrap();
            let page = decode_code_points(&sandbox.run(&format!("rule {name}")).exits(0).stdout);
            let summary = on_one_line(page.split("\n\n").nth(1).unwrap());
            let is_lint_rule = !summary.ends_with("Not a lint rule.");
            is_lint_rule.then(|| RulePage::read(name, line.contains("(0.9)"), &page))
        });
        let pages: Vec<RulePage> = pages.collect();
        assert!(!pages.is_empty(), "no rules in\n{list}");
        pages
    });
    &PAGES
}

impl RulePage {
    fn read(name: &str, is_for_loader: bool, page: &str) -> Self {
        // An example with conflict markers is indented, fences and all.
        let page =
            &if page.contains("\n <<<<<<<") { page.replace("\n ", "\n") } else { page.to_owned() };
        let examples = examples(page);
        let [companions @ .., ("Bad", language, bad), ("Good", _, good)] = &examples[..] else {
            panic!("the page of {name} does not end in a bad and a good example");
        };
        let companion = |&(title, _, text): &(&str, &str, &str)| {
            let name = title.strip_prefix("With `").unwrap().trim_end_matches('`');
            (name.to_owned(), text.to_owned())
        };
        RulePage {
            name: name.to_owned(),
            prose: on_one_line(page.split(":\n\n```").next().unwrap()),
            language: language.to_string(),
            is_for_loader,
            companions: companions.iter().map(companion).collect(),
            bad: bad.to_string(),
            good: good.to_string(),
            findings_in_bad: OnceLock::new(),
        }
    }

    pub fn target(&self) -> &'static str {
        if self.is_for_loader { "0.9" } else { "spec" }
    }

    /// Kept, because several tests ask, and the example of `limit-exceeded` is slow.
    pub fn findings_in_bad(&self) -> &[Finding] {
        self.findings_in_bad.get_or_init(|| {
            let report = self.lint(&self.bad, "json").json();
            report.as_array().unwrap().iter().map(Finding::from).collect()
        })
    }

    /// Lints `text` among the page's companions, in its language and for its target.
    pub fn lint(&self, text: &str, format: &str) -> Run {
        let (language, target) = (&self.language, self.target());
        let mut flags = format!("--language {language} --target {target} --output-format {format}");
        if self.prose.contains("Default: off.") {
            flags += &format!(" --select {}", self.name);
        }
        let is_layer = self.companions.iter().any(|(name, _)| name == "base.motly");
        let below = if is_layer { "--layers base.motly" } else { "" };
        Sandbox::holding(&self.companions).pipe(&format!("lint {below} - {flags}"), text)
    }
}

fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The title, language and text of each example.
fn examples(page: &str) -> Vec<(&str, &str, &str)> {
    let parts = page.match_indices(":\n\n```").map(|(at, _)| {
        let (opener, rest) = page[at + 3..].split_once(" ignore\n").unwrap();
        let language = opener.trim_start_matches('`');
        let fence = &opener[..opener.len() - language.len()];
        (page[..at].lines().next_back().unwrap(), language, rest.split(fence).next().unwrap())
    });
    parts.collect()
}
