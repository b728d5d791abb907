//! Runs the `.cases` file beside each rule. `harness::case_file` describes the format.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::harness::batch::{Batch, Finding};
use crate::harness::case_file::{self, Claim, Group, RuleCase};
use crate::harness::rule_page::{RulePage, lint_rules};
use crate::harness::sandbox::Sandbox;
use crate::harness::table::compare;

/// A rule's name starts with that of such a folder around its file.
const PREFIXES: [&str; 5] = ["lacl", "loader", "meld", "moon", "motion"];

/// What is checked, with the expected and the actual outcome.
type Row = ((String, String), String);

#[test]
fn every_rule_does_what_the_cases_beside_it_say() {
    let mut files = case_files();
    let mut rows: Vec<Row> = Vec::new();
    for rule in lint_rules() {
        let path = files.remove(&rule.name).unwrap_or_else(|| panic!("{} has no cases", rule.name));
        let groups = case_file::read(&std::fs::read_to_string(&path).unwrap(), rule)
            .unwrap_or_else(|fault| panic!("{}, {fault}", path.display()));
        let mut offered = documented_fixes(rule);
        for group in &groups {
            let trial = Trial { path: &path, rule, group };
            let findings = trial.batch().findings(&trial.flags(rule.target()));
            offered.extend(findings.iter().flat_map(|found| fixes_of(rule, found)));
            rows.extend(trial.reports(&findings));
            rows.extend(trial.reports_without_the_loader());
            rows.extend(trial.fixes());
        }
        let cases: Vec<&RuleCase> = groups.iter().flat_map(|group| &group.cases).collect();
        let gaps = gaps(rule, &cases, &offered).join(", ");
        rows.push(((format!("{}: what it lacks", path.display()), String::new()), gaps));
    }
    assert!(files.is_empty(), "these are the cases of no rule: {files:#?}");
    let (expectations, outcomes): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
    compare(&expectations, outcomes);
}

/// Each file by the name of its rule.
fn case_files() -> BTreeMap<String, PathBuf> {
    let mut files = BTreeMap::new();
    for entry in ignore::Walk::new("src") {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|extension| extension == "cases") {
            let stem = path.file_stem().unwrap().to_str().unwrap().replace('_', "-");
            let prefix = PREFIXES.iter().find(|prefix| path.iter().any(|part| part == **prefix));
            let name = prefix.map_or(stem.clone(), |prefix| format!("{prefix}-{stem}"));
            assert_eq!(files.insert(name, path), None, "one rule has two files");
        }
    }
    files
}

fn safety(is_safe: bool) -> &'static str {
    if is_safe { "safe" } else { "unsafe" }
}

/// The sorts of fix that `rule` offers among `findings`.
fn fixes_of(rule: &RulePage, findings: &[Finding]) -> BTreeSet<&'static str> {
    let own = findings.iter().filter(|finding| finding.rule == rule.name);
    own.filter_map(|finding| Some(safety(finding.fix.as_ref()?.is_safe))).collect()
}

/// The sorts of fix that the rule's page names, or that its bad example gets.
fn documented_fixes(rule: &RulePage) -> BTreeSet<&'static str> {
    let is_named = |sort: &&str| rule.prose.to_lowercase().contains(&format!(" {sort} fix"));
    ["safe", "unsafe"]
        .into_iter()
        .filter(is_named)
        .chain(fixes_of(rule, rule.findings_in_bad()))
        .collect()
}

/// The keywords that a file should use and does not. A copy of the page's example does not count.
fn gaps(
    rule: &RulePage,
    cases: &[&RuleCase],
    offered: &BTreeSet<&'static str>,
) -> Vec<&'static str> {
    let mut gaps = offered.clone();
    gaps.extend(["pass", "fail"]);
    for case in cases {
        if ![rule.bad.trim(), rule.good.trim()].contains(&case.text.trim()) {
            gaps.remove(if case.claim == Claim::Passes { "pass" } else { "fail" });
        }
        if let Claim::IsFixed { is_safe, .. } = case.claim {
            gaps.remove(safety(is_safe));
        }
    }
    gaps.into_iter().collect()
}

struct Trial<'t> {
    path: &'t Path,
    rule: &'t RulePage,
    group: &'t Group,
}

impl Trial<'_> {
    fn batch(&self) -> Batch {
        let Group { language, companions, cases, .. } = self.group;
        Batch::within(Sandbox::holding(companions), language, cases.iter().map(|case| &case.text))
    }

    fn flags(&self, target: &str) -> String {
        match self.group.flags.contains("--target") {
            true => self.group.flags.clone(),
            false => format!("--target {target} {}", self.group.flags),
        }
    }

    fn row(&self, case: &RuleCase, what: &str, expected: &str, found: String) -> Row {
        ((format!("{}:{}: {what}", self.path.display(), case.line), expected.to_owned()), found)
    }

    fn reports(&self, findings: &[Vec<Finding>]) -> Vec<Row> {
        let mut rows = Vec::new();
        for (case, found) in self.group.cases.iter().zip(findings) {
            let rules: Vec<&str> = found.iter().map(|finding| finding.rule.as_str()).collect();
            rows.push(self.row(case, "rules", &case.rules.join(" "), rules.join(" ")));
            let expected = match case.claim {
                Claim::Passes | Claim::Fails => continue,
                Claim::FailsWithoutFix => "",
                Claim::IsFixed { is_safe, .. } => safety(is_safe),
            };
            let offered = Vec::from_iter(fixes_of(self.rule, found)).join(" ");
            rows.push(self.row(case, "the sort of fix", expected, offered));
        }
        rows
    }

    /// What only the loader minds must not be reported under the other target.
    fn reports_without_the_loader(&self) -> Vec<Row> {
        if !self.rule.is_for_loader {
            return Vec::new();
        }
        let found = self.batch().rules(&self.flags("spec"));
        let rows = self.group.cases.iter().zip(found).map(|(case, found)| {
            let mut expected = case.rules.clone();
            expected.retain(|rule| !rule.starts_with("loader-"));
            self.row(case, "rules under `--target spec`", &expected.join(" "), found.join(" "))
        });
        rows.collect()
    }

    fn fixes(&self) -> Vec<Row> {
        let mut group = self.group.clone();
        group.cases.retain(|case| matches!(case.claim, Claim::IsFixed { .. }));
        if group.cases.is_empty() {
            return Vec::new();
        }
        let batch = Trial { group: &group, ..*self }.batch();
        let flags = self.flags(self.rule.target());
        batch.findings(&format!("--fix {flags}"));
        let after_safe = batch.texts();
        let remaining = batch.rules(&format!("--unsafe-fixes {flags}"));
        let after_all = batch.texts();
        let mut rows = Vec::new();
        for (index, case) in group.cases.iter().enumerate() {
            let Claim::IsFixed { is_safe, fixed } = &case.claim else { unreachable!() };
            let safely_fixed = if *is_safe { fixed } else { &case.text };
            rows.push(self.row(case, "`--fix`", safely_fixed, after_safe[index].clone()));
            rows.push(self.row(case, "`--unsafe-fixes`", fixed, after_all[index].clone()));
            rows.push(self.row(case, "rules after the fix", "", remaining[index].join(" ")));
        }
        rows
    }
}
