use crate::harness::batch::Batch;
use crate::harness::generate::{damaged, malloy};
use crate::harness::property::Property;

fn code_in(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').filter(|line| line.starts_with("view:")).collect()
}

#[test]
fn fixes_converge_and_leave_the_code_alone() {
    Property::new(200, malloy::sound).needing(50, "fixed").check_together(|cases| {
        let batch = Batch::of("malloy", cases);
        batch.findings("--unsafe-fixes");
        assert_eq!(batch.run("lint --diff --unsafe-fixes").stdout, "");
        for (case, after) in cases.iter().zip(batch.texts()) {
            case.count_if(after != case.text, "fixed");
            assert_eq!(code_in(&case.text), code_in(&after));
        }
    });
}

#[test]
fn damage_never_breaks_the_tool_and_fmt_changes_nothing() {
    let property = Property::new(200, |seed| damaged(malloy::sound, seed));
    property.needing(10, "broken").check_together(|cases| {
        let batch = Batch::of("malloy", cases);
        batch.run("fmt --check").exits(0);
        for (case, rules) in cases.iter().zip(batch.rules("--unsafe-fixes")) {
            case.count_if(rules.iter().any(|rule| rule == "syntax-error"), "broken");
        }
    });
}
