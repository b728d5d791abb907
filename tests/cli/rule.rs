use crate::harness::sandbox::{Sandbox, examples};

#[test]
fn every_documented_example_does_what_it_says() {
    let list = Sandbox::with(&[]).run("rule").exits(0).stdout;
    for line in list.lines() {
        let name = line.split(' ').next().unwrap();
        let sandbox = Sandbox::with(&[]);
        let page = sandbox
            .run(&format!("rule {name}"))
            .exits(0)
            .stdout
            .replace("<U+FEFF>", "\u{feff}")
            .replace("<U+200B>", "\u{200b}");
        let target = if line.contains("(0.9)") { "0.9" } else { "spec" };
        let mut verdicts = Vec::new();
        for (title, language, text) in examples(&page) {
            match title.strip_prefix("With `") {
                Some(name) => sandbox.write(name.trim_end_matches('`'), text),
                None => {
                    let run = sandbox.pipe(
                        &format!(
                            "lint - --output-format json --target {target} --language {language}"
                        ),
                        text,
                    );
                    verdicts.push((title, run.each("rule")));
                }
            }
        }
        assert_eq!(verdicts, [("Bad", vec![name.to_owned()]), ("Good", vec![])], "{name}");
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
