use crate::harness::rule_page::lint_rules;
use crate::harness::sandbox::Sandbox;

#[test]
fn every_documented_example_does_what_it_says() {
    for rule in lint_rules() {
        let reporters = |text: &str| rule.lint(text, "json").each("rule");
        assert_eq!(reporters(&rule.bad), [rule.name.as_str()]);
        assert_eq!(reporters(&rule.good), [""; 0], "{}", rule.name);
    }
}

#[test]
fn the_rule_reference_is_current() {
    let reference = Sandbox::with(&[]).run("rule --all").stdout;
    assert!(
        reference == include_str!("../../docs/rules.md"),
        "run `motly rule --all > docs/rules.md`"
    );
}
