use crate::harness::rule_page::lint_rules;
use crate::harness::sandbox::Sandbox;

#[test]
fn every_documented_example_does_what_it_says() {
    for rule in lint_rules() {
        let reporters: Vec<&String> = rule.findings_in_bad().iter().map(|it| &it.rule).collect();
        assert_eq!(reporters, [&rule.name]);
        assert_eq!(rule.lint(&rule.good, "json").each("rule"), [""; 0], "{}", rule.name);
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
