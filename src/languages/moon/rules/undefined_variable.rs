use super::Rule;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::moon::syntax::{Document, Name, descendants};
use crate::text::{code, nearest};
use rustc_hash::FxHashMap;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "moon-undefined-variable",
        severity: Severity::Error,
        scope: Scope::Evaluation,
        summary: "A variable names no earlier item.",
        explanation: "\
`@name` stands for a top-level item above it, hidden or not. It cannot look ahead, and it is no
path: `@a.b` looks for an item named `a.b`.

The unsafe fix writes the name that was probably meant.",
        companions: &[],
        bad: "\
region: north
home: @regoin
",
        good: "\
region: north
home: @region
",
    },
    check,
    casts_doubt: false,
};

fn check(document: &Document) -> Vec<Diagnostic> {
    let mut first = FxHashMap::default();
    for item in document.items.iter().rev() {
        first.extend(item.name.map(|name| (name.text(), (name.span, item.span.end()))));
    }
    let findings = descendants(&document.items).filter_map(|entry| {
        let variable = entry.value.variable()?;
        let finding = |message: &str| {
            Diagnostic::new(variable.span, format!("{} {message}", code(variable.raw)))
        };
        match first.get(&variable.text()) {
            Some(&(_, end)) if end <= variable.span.start() => None,
            Some(&(name, _)) if name < variable.span => {
                Some(finding("is used inside its own value"))
            }
            Some(&(name, _)) => Some(
                finding("is used before it is defined")
                    .with_related(name, "defined here")
                    .with_help("move the item above its first use"),
            ),
            None => Some(advised(finding("names no item"), variable, document)),
        }
    });
    findings.collect()
}

fn advised(finding: Diagnostic, variable: Name, document: &Document) -> Diagnostic {
    let above = document.items.iter().take_while(|item| item.span.end() <= variable.span.start());
    let names = above.filter_map(|item| Some(item.name?.raw.trim_start_matches('@')));
    match nearest(&variable.raw[1..], names) {
        _ if variable.raw.ends_with(',') => {
            finding.with_help("remove the comma: white space separates values")
        }
        Some(name) => finding.correcting_to(&format!("@{name}")),
        None if variable.raw.contains('.') => {
            finding.with_help("a variable names a whole top-level item, never a part of one")
        }
        None => finding.with_help("define it above, or quote this if it is text"),
    }
}
