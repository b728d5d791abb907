use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::lacl::syntax::Document;
use crate::text::code;

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-bullet-as-sign",
    severity: Severity::Warning,
    scope: Scope::Lint,
    summary: "A list item such as `-5` is not negative.",
    explanation: "\
The space after a bullet is optional, so `-5` is the item `5`. `motly fmt` leaves such a line as
it is. Write `- 5` or `- -5`.",
    companions: &[],
    bad: "\
offsets [int]:
- 5
-5
",
    good: "\
offsets [int]:
- 5
- -5
",
};

pub fn check(document: &Document, findings: &mut Findings) {
    for item in document.lines.iter().filter_map(|line| line.signed_item(document.text)) {
        findings.add(&RULE, item, |text| {
            let value = &item.of(text)[1..];
            Diagnostic::new(item, format!("this `-` is a bullet, so the item is {}", code(value)))
                .with_help(format!(
                    "write {} or {}",
                    code(&format!("- {value}")),
                    code(&format!("- -{value}"))
                ))
        });
    }
}
