//! The properties that several languages share.

use crate::harness::batch::{Batch, Finding};
use crate::harness::generate::{self, COMMENT_MARK, Generator};
use crate::harness::property::{Case, Property};
use crate::harness::sandbox::{data, run};

const SETTINGS: [&str; 3] = [
    "",
    "format { line_width = 20  indent = 4  trailing_comma = @true }",
    "format { line_width = 45  indent = tab }",
];

fn comment_count(text: &str) -> usize {
    text.matches(COMMENT_MARK).count()
}

/// Formats the batch, which must then stay as it is.
fn formatted(batch: &Batch) -> Vec<String> {
    let run = batch.run("fmt");
    // Apart from the next line, so that shrinking does not trade this fault for a syntax error.
    assert!(!run.stderr.contains("internal"), "{}", run.stderr);
    run.exits(0);
    batch.run("fmt --diff").exits(0);
    batch.texts()
}

pub fn formatting_is_stable_and_keeps_comments(language: &str, generate: Generator) {
    Property::new(400, generate).check_together(|cases| {
        for (case, after) in cases.iter().zip(formatted(&Batch::of(language, cases))) {
            assert_eq!(comment_count(&case.text), comment_count(&after), "{after}");
        }
    });
}

pub fn formatting_and_converting_keep_the_data(language: &str, generate: Generator) {
    Property::new(50, generate).check_each(|Case { text, .. }| {
        let before = data(language, text);
        assert_eq!(data(language, &run(language, "fmt", text).exits(0).stdout), before);
        let batch = Batch::of(language, [text]);
        let converted = batch.run("convert").exits(0).stdout;
        assert_eq!(as_floats(&motly::evaluate(&converted).unwrap()), as_floats(&before));
        assert_eq!(comment_count(text), comment_count(&converted), "{converted}");
    });
}

/// Whole floats and integers are one thing to MOTLY.
fn as_floats(value: &serde_json::Value) -> serde_json::Value {
    use serde_json::Value::{Array, Number, Object};
    match value {
        Number(number) => number.as_f64().into(),
        Array(items) => items.iter().map(as_floats).collect(),
        Object(members) => {
            members.iter().map(|(key, value)| (key.clone(), as_floats(value))).collect()
        }
        other => other.clone(),
    }
}

/// `essence` is what formatting must keep, worked out without the product's own parser.
pub fn formatting_is_stable_and_faithful(
    language: &str,
    generate: Generator,
    essence: fn(&str) -> String,
) {
    for (round, settings) in (0..).zip(SETTINGS) {
        println!("with the settings {settings:?}");
        let settings = format!("{settings}  motion.parenthesisless = @true");
        Property::new(250, |seed| generate(seed * 3 + round)).check_together(|cases| {
            let batch = Batch::of(language, cases).configured(&settings);
            let rules = batch.rules("");
            for (case, after) in cases.iter().zip(formatted(&batch)) {
                assert_eq!(essence(&case.text), essence(&after), "{after}");
            }
            assert_eq!(rules, batch.rules(""));
        });
    }
}

/// The grammars give every text a tree, so the catch-all messages never show.
fn is_vague(finding: &Finding) -> bool {
    ["this is not Motion", "in a Meld file", "expected more"]
        .iter()
        .any(|it| finding.message.contains(it))
}

fn has_syntax_error(findings: &[Finding]) -> bool {
    findings.iter().any(|finding| finding.rule == "syntax-error")
}

pub fn damage_gets_findings_and_never_breaks_the_tool(language: &str, generate: Generator) {
    let property = Property::new(600, |seed| generate::damaged(generate, seed));
    property.needing(10, "parses").needing(10, "broken after every fix").check_together(|cases| {
        let batch = Batch::of(language, cases);
        let before = batch.findings("");
        assert!(!before.iter().flatten().any(is_vague), "{before:?}");
        let is_any_broken = before.iter().any(|findings| has_syntax_error(findings));
        for command in ["fmt", "fmt --diff", "lint --fix"] {
            let run = batch.run(command);
            assert!(command != "fmt --diff" || run.stdout.is_empty(), "{}", run.stdout);
            let output = run.stdout + &run.stderr;
            assert!(!output.contains("internal") && !output.contains("panicked"), "{output}");
            assert!(output.contains("syntax-error") || !is_any_broken, "{command}: {output}");
        }
        let after = batch.findings("--fix --unsafe-fixes");
        for ((case, before), after) in cases.iter().zip(before).zip(after) {
            case.count_if(!has_syntax_error(&before), "parses");
            case.count_if(has_syntax_error(&after), "broken after every fix");
        }
    });
}
