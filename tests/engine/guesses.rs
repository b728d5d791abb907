//! No fix may break a text. An editor applies one at a time, with no check by the engine.

use serde_json::Value;

use crate::harness::batch::Batch;
use crate::harness::generate;
use crate::harness::property::Property;

fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "column"].map(|it| position[it].as_u64().unwrap() as usize - 1);
    let breaks =
        text.match_indices(['\r', '\n']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    let first = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    let start = std::iter::once(first).chain(breaks.map(|(at, _)| at + 1)).nth(line).unwrap();
    start + text[start..].chars().take(column).map(char::len_utf8).sum::<usize>()
}

fn with_fix(text: &str, finding: &Value) -> Option<String> {
    let mut fixed = text.to_owned();
    for edit in finding["fix"]["edits"].as_array()?.iter().rev() {
        let range = offset(text, &edit["start"])..offset(text, &edit["end"]);
        fixed.replace_range(range, edit["content"].as_str().unwrap());
    }
    Some(fixed)
}

fn reports(batch: &Batch) -> Vec<Vec<Value>> {
    batch.share_out(&batch.run("lint --output-format json --target 0.9"))
}

fn faults(findings: &[Value]) -> usize {
    let rules = ["syntax-error", "malformed-route", "lacl-invalid-name"];
    findings.iter().filter(|finding| rules.iter().any(|rule| finding["rule"] == *rule)).count()
}

#[test]
fn no_fix_breaks_a_text_alone_or_with_the_others() {
    for (language, sort, generate) in generate::ALL {
        println!("{language}, {sort}");
        Property::new(100, generate).check_together(|cases| {
            let batch = Batch::of(language, cases);
            let mut trials = Vec::new();
            for (case, findings) in cases.iter().zip(reports(&batch)) {
                // The repair of one syntax error may uncover the next.
                if !findings.iter().any(|finding| finding["rule"] == "syntax-error") {
                    let fixed = findings.iter().filter_map(|it| with_fix(&case.text, it));
                    trials.extend(fixed.take(8).map(|text| (text, faults(&findings))));
                }
            }
            if !trials.is_empty() {
                let after = reports(&Batch::of(language, trials.iter().map(|(text, _)| text)));
                for ((text, before), after) in trials.iter().zip(after) {
                    assert!(faults(&after) <= *before, "a fix gave {text:?}");
                }
            }
            let remaining = batch.rules("--unsafe-fixes --target 0.9");
            assert!(!remaining.concat().iter().any(|rule| rule == "internal-error"));
        });
    }
}

#[test]
fn dropping_the_first_tag_keeps_the_route() {
    let batch = Batch::of("malloy", ["# h=a,h=a\n", "## h=a, h=b\n"]);
    batch.run("lint --unsafe-fixes").exits(0);
    assert_eq!(batch.texts(), ["# h=a\n", "## h=b\n"]);
}
