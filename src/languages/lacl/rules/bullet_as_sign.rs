use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::Capped;

rule! {
    /// A list item such as `-5` is not negative.
    ///
    /// The space after a bullet is optional, so `-5` is the item `5`. `motly fmt` leaves such a
    /// line as it is. Write `- 5` or `- -5`.
    "lacl-bullet-as-sign": Warning, Doubt,
    bad: "\
offsets [int]:
- 5
-5",
    good: "\
offsets [int]:
- 5
- -5",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let items = context.document.lines.iter().filter_map(|line| line.signed_item(context.text));
    let findings = items.map(|item| {
        let value = &item.of(context.text)[1..];
        let [positive, negative] = ["", "-"].map(|sign| code(&format!("- {sign}{value}")));
        Diagnostic::new(item, format!("this `-` is a bullet, so the item is {}", code(value)))
            .with_help(format!("write {positive} or {negative}"))
    });
    findings.capped()
}
