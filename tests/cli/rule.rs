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

#[test]
fn every_name_that_a_command_prints_has_a_page_and_is_no_setting() {
    let sandbox = Sandbox::with(&[
        ("null.json", "{ \"a\": null }"),
        ("clash.motly", "a = 1 { `=` = 2 }"),
        ("fence.md", "```motly\na = <<<\n    ```\n>>>\n```\n"),
        ("wrong.motly", "languages { toml = [a] }"),
    ]);
    for (command, name) in [
        ("convert null.json", "lossy-conversion"),
        ("eval clash.motly", "unprintable-value"),
        ("fmt fence.md", "unformattable-block"),
        ("lint clash.motly --config wrong.motly", "invalid-configuration"),
    ] {
        sandbox.run(command).says(&format!("[{name}]"));
        sandbox.run(&format!("rule {name}")).exits(0).says("Not a lint rule.");
        sandbox.run(&format!("lint --ignore {name}")).exits(2).says("is not a lint rule");
    }
    sandbox.run("rule internal-error").exits(0).says("Not a lint rule.");
    sandbox.write("motly-config.motly", "rules { internal_error = off }");
    sandbox.run("lint").exits(2).says("`internal-error` is not a lint rule");
}
