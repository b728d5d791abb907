use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::lacl::syntax::{Document, Statement};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-skipped-level",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A section is more than one level below the one before it.",
    explanation: "\
A subsection has exactly one more `#` than the section that holds it. A file starts at level 1,
and so does each template, wherever it is inserted.

The unsafe fix removes the extra hashes.",
    companions: &[],
    bad: "\
# server
### limits
files = 64
",
    good: "\
# server
## limits
files = 64
",
};

pub fn check(document: &Document, findings: &mut Findings) {
    for body in document.bodies() {
        let mut previous = 0;
        for statement in body {
            let &Statement::Section { hashes, .. } = statement else { continue };
            let level = hashes.range().len();
            if level > previous + 1 {
                findings.add(&RULE, hashes, |_| {
                    Diagnostic::new(
                        hashes,
                        format!(
                            "this section has level {level}, where {} is the most",
                            previous + 1
                        ),
                    )
                    .correcting_to(&"#".repeat(previous + 1))
                });
            }
            previous = level;
        }
    }
}
