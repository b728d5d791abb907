//! Holds `motly convert --over` against Node's `yaml` with a merge patch, and against the loader.

#[path = "../../tests/convert/overlays.rs"]
mod overlays;

use serde_json::{Value, json};

use super::comparable;
use crate::harness::corpus::corpus;
use crate::harness::node;
use crate::harness::property::seeds;
use crate::harness::sandbox::Sandbox;

struct Stack {
    layers: Vec<String>,
    /// What `convert` printed on standard error for the overlays.
    warnings: String,
    data: Value,
    /// The rule and the file of each finding under target 0.9.
    findings: Vec<(String, String)>,
}

impl Stack {
    fn converted_from(yaml_texts: &[String]) -> Self {
        let sandbox = Sandbox::with(&[]);
        let (mut layers, mut names, mut warnings) = (Vec::new(), Vec::new(), String::new());
        for text in yaml_texts {
            let over = String::from_iter(names.iter().map(|name| format!(" --over {name}")));
            let run = sandbox.pipe(&format!("convert - --from yaml{over}"), text).exits(0);
            if !layers.is_empty() {
                warnings += &run.stderr;
            }
            let name = format!("{}.motly", layers.len());
            sandbox.write(&name, &run.stdout);
            names.push(name);
            layers.push(run.stdout);
        }
        let names = names.join(" ");
        let lint = sandbox.run(&format!("lint --layers {names} --target 0.9 --output-format json"));
        let findings = lint.each("rule").into_iter().zip(lint.each("path")).collect();
        let data = sandbox.run(&format!("eval {names}")).exits(0).json();
        Self { layers, warnings, data, findings }
    }

    fn is_said_to_run_out_of_order(&self) -> bool {
        self.warnings.contains("warning[loader-statement-order]")
    }
}

/// Converts each stack and compares its data. So does the loader, unless `convert` warned of it.
fn converted_and_compared(yaml_stacks: &[Vec<String>]) -> Vec<Stack> {
    let stacks = Vec::from_iter(yaml_stacks.iter().map(|texts| Stack::converted_from(texts)));
    let expected = node::ask("merge-yaml.js", yaml_stacks);
    let readings = node::ask("loader.js", &Vec::from_iter(stacks.iter().map(|it| &it.layers)));
    for ((stack, expected), reading) in stacks.iter().zip(expected).zip(readings) {
        let (expected, shown) = (comparable(expected), stack.layers.join("-----\n"));
        assert_eq!(comparable(stack.data.clone()), expected, "{shown}");
        if !stack.is_said_to_run_out_of_order() {
            assert_eq!(reading["errors"], json!([]), "{shown}");
            assert_eq!(comparable(reading["data"].clone()), expected, "{shown}");
        }
    }
    stacks
}

fn count_values(data: &Value) -> usize {
    match data {
        Value::Array(items) if !items.is_empty() => items.iter().map(count_values).sum(),
        Value::Object(members) if !members.is_empty() => members.values().map(count_values).sum(),
        _ => 1,
    }
}

#[test]
fn the_overlays_of_a_public_chart_convert_to_clean_layers() {
    let base = std::fs::read_to_string(corpus("layers/collector/values.yaml")).unwrap();
    let overlays = corpus("layers/collector/ci").read_dir().unwrap();
    let texts = overlays.map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap());
    let stacks = converted_and_compared(&Vec::from_iter(texts.map(|it| vec![base.clone(), it])));
    assert_eq!(stacks.len(), 30);
    for Stack { layers, warnings, findings, .. } in &stacks {
        assert!(findings.is_empty(), "{}{findings:?}", layers[1]);
        assert!(!warnings.contains("warning[loader-"), "{warnings}");
    }
    let values: usize = stacks.iter().map(|stack| count_values(&stack.data)).sum();
    let warned = stacks.iter().filter(|stack| !stack.warnings.is_empty()).count();
    println!("{} overlays lint clean, and all {values} values are right", stacks.len());
    println!("{warned} of them convert with a warning");
}

#[test]
fn generated_overlays_convert_to_layers_that_the_loader_reads() {
    let texts = |seed| Vec::from_iter(overlays::stack(seed).into_iter().map(|file| file.text));
    let stacks = converted_and_compared(&Vec::from_iter(seeds(500).map(texts)));
    for stack in stacks.iter().filter(|stack| !stack.is_said_to_run_out_of_order()) {
        assert!(stack.findings.is_empty(), "{}{:?}", stack.layers.join("-----\n"), stack.findings);
    }
    let count = |has: fn(&Stack) -> bool| stacks.iter().filter(|stack| has(stack)).count();
    let out_of_order = count(Stack::is_said_to_run_out_of_order);
    println!("{} generated stacks have the right data", stacks.len());
    println!("{:7} lint clean", count(|it| it.findings.is_empty()));
    println!("{:7} pin a link", count(|it| it.layers.concat().contains("# Pinned")));
    println!("{:7} steer the loader", count(|it| it.layers.concat().contains("# No change")));
    println!("{out_of_order:7} warn that the loader runs them out of order");
    // In a shortened run, chance decides the share.
    assert!(stacks.len() < 500 || out_of_order * 100 <= stacks.len() * 5);
}
