use serde_json::{Map, Value, json};

use super::overlays::{self, COMMENT_MARK};
use crate::harness::property::seeds;
use crate::harness::sandbox::Sandbox;

/// MOTLY has no null, and `@none` evaluates to `{}`.
fn without_null(value: &Value) -> Value {
    match value {
        Value::Null => json!({}),
        Value::Array(items) => items.iter().map(without_null).collect(),
        Value::Object(members) => {
            members.iter().map(|(key, value)| (key.clone(), without_null(value))).collect()
        }
        scalar => scalar.clone(),
    }
}

fn merged(old: &Value, patch: &Value) -> Value {
    let Value::Object(changes) = patch else { return without_null(patch) };
    let mut members = old.as_object().cloned().unwrap_or_else(Map::new);
    for (key, change) in changes {
        let before = members.remove(key).unwrap_or_default();
        if !change.is_null() {
            members.insert(key.clone(), merged(&before, change));
        }
    }
    Value::Object(members)
}

#[test]
fn a_converted_stack_holds_the_merged_data_and_lints_clean() {
    let (mut layers, mut pinned, mut out_of_order) = (0, 0, 0);
    for seed in seeds(100) {
        let (sandbox, files) = (Sandbox::with(&[]), overlays::stack(seed));
        let base = sandbox.pipe("convert - --from yaml", &files[0].text).exits(0).stdout;
        sandbox.write("0.motly", &base);
        let mut expected = without_null(&files[0].data);
        let (mut names, mut shown) = (vec!["0.motly".to_owned()], format!("seed {seed}\n{base}"));
        let mut has_warned = false;
        for overlay in &files[1..] {
            let command = format!("convert - --from yaml --over {}", names.join(" --over "));
            let run = sandbox.pipe(&command, &overlay.text);
            shown += &format!("----\n{}----\n{}{}", overlay.text, run.stdout, run.stderr);
            assert_eq!(run.code, 0, "{shown}");
            let comments = |text: &str| text.matches(COMMENT_MARK).count();
            assert_eq!(comments(&run.stdout), comments(&overlay.text), "{shown}");
            names.push(format!("{}.motly", names.len()));
            sandbox.write(&names[names.len() - 1], &run.stdout);
            expected = merged(&expected, &overlay.data);
            has_warned |= run.stderr.contains("warning[loader-statement-order]");
            layers += 1;
            pinned += usize::from(run.stdout.contains("# Pinned"));
        }
        let names = names.join(" ");
        assert_eq!(sandbox.run(&format!("eval {names}")).json(), expected, "{shown}");
        if has_warned {
            out_of_order += 1;
            continue;
        }
        let lint = sandbox.run(&format!("lint --layers {names} --target 0.9 --output-format json"));
        assert!(lint.each("rule").is_empty(), "{shown}{}", lint.stdout);
    }
    // In a shortened run, chance decides the shares.
    if layers >= 100 {
        assert!(pinned * 5 > layers, "only {pinned} of {layers} layers pin a link");
        assert!(out_of_order * 20 < layers, "{out_of_order} of {layers} run out of order");
    }
}
