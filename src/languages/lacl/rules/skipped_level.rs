use super::{Context, Diagnostic, Rule, rule};
use crate::languages::lacl::syntax::Statement;

rule! {
    /// A section is more than one level below the one before it.
    ///
    /// A subsection has exactly one more `#` than the section that holds it. A file starts at level
    /// 1, and so does each template, wherever it is inserted.
    ///
    /// The unsafe fix removes the extra hashes.
    "lacl-skipped-level": Error, Evaluation,
    bad: "\
# server
### limits
files = 64",
    good: "\
# server
## limits
files = 64",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    for body in context.document.bodies() {
        let mut most = 1;
        for statement in body {
            let &Statement::Section { hashes, .. } = statement else { continue };
            let level = hashes.range().len();
            if level > most {
                let message = format!("this section has level {level}, where {most} is the most");
                findings.push(Diagnostic::new(hashes, message).correcting_to(&"#".repeat(most)));
            }
            most = level + 1;
        }
    }
    findings
}
