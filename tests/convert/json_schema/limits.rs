//! Schemas that would take exponential work, or more stack or room than there is.

use serde_json::{Value, json};

use super::import;
use crate::harness::sandbox::Sandbox;

fn reference(index: usize) -> Value {
    json!({ "$ref": format!("#/$defs/d{index}") })
}

/// The key `k` has the first of `count` definitions. The one after them is a number.
fn chain(count: usize, define: impl Fn(usize) -> Value) -> Value {
    let mut definitions: Value =
        (0..count).map(|index| (format!("d{index}"), define(index))).collect();
    definitions[format!("d{count}")] = json!({ "type": "number" });
    json!({ "type": "object", "properties": { "k": reference(0) }, "$defs": definitions })
}

#[test]
fn references_that_double_at_each_level_are_read_once() {
    for keyword in ["allOf", "anyOf"] {
        let run =
            import(chain(60, |at| json!({ keyword: [reference(at + 1), reference(at + 1)] })));
        assert_eq!(run.says("VALUE = number").stderr, "");
    }
}

#[test]
fn unions_that_multiply_are_cut_off() {
    let either = |at| json!({ "anyOf": [{ "required": [format!("a{at}")] }, { "required": [format!("b{at}")] }] });
    let run = import(json!({ "type": "object", "allOf": Value::from_iter((0..60).map(either)) }));
    assert!(run.says("too many types").stdout.len() < 20_000);
}

#[test]
fn recursive_schemas_that_need_a_type_for_each_subset_are_cut_off() {
    let state = |at| {
        let on_a = if at == 0 {
            json!({ "allOf": [reference(0), reference(1)] })
        } else {
            reference(at + 1)
        };
        let on_b = reference(if at == 0 { 0 } else { at + 1 });
        json!({ "type": "object", "properties": { "a": on_a, "b": on_b } })
    };
    import(chain(40, state)).says("limit of work");
}

#[test]
fn long_chains_and_deep_nesting_take_no_more_stack() {
    import(chain(3000, |at| reference(at + 1))).says("deeper than the limit");
    import(chain(1000, |at| json!({ "type": "array", "items": reference(at + 1) })));
    let nested = (0..120).fold(
        json!({ "type": "number" }),
        |inner, _| json!({ "type": "object", "required": ["a"], "properties": { "a": inner } }),
    );
    import(nested).says("a = number");
}

#[test]
fn a_result_too_large_for_lint_to_read_is_refused() {
    let list = json!({ "type": "array", "description": "word ".repeat(20_000) });
    let mut schema = chain(1, |_| list.clone());
    schema["properties"] = (0..100).map(|at| (format!("k{at}"), reference(0))).collect();
    let run = Sandbox::with(&[]).pipe("schema import -", schema.to_string());
    assert_eq!(run.exits(1).says("limit of 4 MiB").stdout, "");
}
