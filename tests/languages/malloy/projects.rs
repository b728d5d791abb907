//! The settings that say who reads a project's annotations.

use crate::harness::sandbox::Sandbox;

const FILTER: &str = "#(filter) type=in\nsource: s is t\n";
const CHECK: &str = "# @check\n# Every row has a brand\nquery: q is s -> v\n";

fn rules(sandbox: &Sandbox, paths: &str) -> Vec<String> {
    sandbox.run(&format!("lint --output-format json {paths}")).each("rule")
}

#[test]
fn applications_are_inferred_from_the_folders_above_and_the_cache_follows() {
    let sandbox = Sandbox::with(&[("a/b/f.malloy", FILTER), ("a/b/c.malloy", CHECK)]);
    let dagster_errors = ["syntax-error", "annotation-as-comment"];
    assert_eq!(rules(&sandbox, "a"), dagster_errors);
    sandbox.write("other/publisher.json", "{}");
    sandbox.write("pyproject.toml", "# dagster-malloy\ndependencies = ['dagster-malloy-extra']");
    assert_eq!(rules(&sandbox, "a"), dagster_errors);
    sandbox.write("a/publisher.json", "{}");
    sandbox.write("requirements.txt", "\u{feff}dagster_malloy[cli]>=0.2\r\n");
    assert_eq!(rules(&sandbox, "a"), ["invalid-filter"]);
    sandbox.write("requirements.txt", b"# caf\xe9\ndagster-malloy\n");
    assert_eq!(rules(&sandbox, "a"), ["invalid-filter"]);
    sandbox.write("motly-config.motly", "malloy.apps = []");
    assert_eq!(rules(&sandbox, "a"), dagster_errors);
    sandbox.write("motly-config.motly", "malloy.apps = [publishr]");
    sandbox.run("lint a").exits(2).says("did you mean `publisher`?");
}

#[test]
fn no_fix_touches_what_an_application_reads() {
    let text = format!(
        "{CHECK}# artifact {{ givens {{ REGION=f'West' }} }}\nrun: s -> v\n\
         #(description=\"Region to show\")\ngiven: REGION :: string\n\
         #@ preaggregate grain=\"a\"\n#@ preaggregate grain=\"b\"\nmeasure: m is count()\n"
    );
    let config = ("motly-config.motly", "malloy.apps = [publisher, dagster]");
    let sandbox = Sandbox::with(&[("a.malloy", &text), config]);
    sandbox.run("lint --unsafe-fixes").exits(0).says("1 warning");
    assert_eq!(sandbox.read("a.malloy"), text);
}

#[test]
fn a_finding_that_leaves_the_file_working_stays_a_warning() {
    let sandbox = Sandbox::with(&[("motly-config.motly", "rules.duplicate_key = error")]);
    for (tags, severity) in [("# hidden hidden", "warning"), ("# label=a label=b", "error")] {
        let run = sandbox.pipe("lint --stdin-filename a.malloy --output-format json", tags);
        assert_eq!(run.each("severity"), [severity]);
    }
}

#[test]
fn a_schema_of_own_tags_governs_those_tags_alone() {
    let schema = "REQUIRED.owner = string\nOPTIONAL.pii.REQUIRED.level = integer";
    let sandbox = Sandbox::with(&[
        ("motly-config.motly", "malloy.tags = \"tags.motly\""),
        ("tags.motly", schema),
    ]);
    for (tags, expected) in [
        ("# currency", ""),
        ("# pii\n# pii.level=2 owner=me", ""),
        ("# pii.level=high", "wrong-type"),
        ("# pii { level=1 levle=2 }", "unknown-property"),
        ("# pii", "missing-required"),
        ("# onwer=me team=a", "misspelt-tag unknown-tag"),
    ] {
        let model = format!("{tags}\nmeasure: m is count()\nview: v is {{ aggregate: m }}");
        sandbox.write("sub/a.malloy", model);
        assert_eq!(rules(&sandbox, "sub").join(" "), expected, "{tags}");
    }
    sandbox.write("tags.motly", "OPTIONAL.onwer = string\nADDITIONAL = accept");
    assert_eq!(rules(&sandbox, "sub"), [""; 0]);
    sandbox.write("motly-config.motly", "malloy.tags = \"gone.motly\"");
    assert_eq!(rules(&sandbox, "sub"), ["schema-not-found"]);
}

#[test]
fn the_manual_is_right_about_its_first_sample_and_the_example() {
    let page = include_str!("../../../docs/malloy.md");
    let sample = page.split("```").nth(1).unwrap().strip_prefix("malloy ignore\n").unwrap();
    let example = include_str!("../../../examples/dashboard/orders.malloy");
    let sandbox = Sandbox::with(&[("sample.malloy", sample), ("example/orders.malloy", example)]);
    assert_eq!(rules(&sandbox, "sample.malloy"), ["misplaced-key", "trailing-tag"]);
    assert_eq!(rules(&sandbox, "example"), ["unknown-tag"]);
    let config = include_str!("../../../examples/dashboard/motly-config.motly");
    sandbox.write("example/motly-config.motly", config);
    sandbox.run("lint --unsafe-fixes --deny-warnings").exits(0);
}
