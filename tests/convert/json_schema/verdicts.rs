//! What an imported schema accepts and refuses, and what its import warns of.

use serde_json::{Value, json};

use super::import;
use crate::harness::batch::Batch;

const DRAFT_4: &str = "http://json-schema.org/draft-04/schema#";
const DRAFT_7: &str = "http://json-schema.org/draft-07/schema#";
const DRAFT_2020: &str = "https://json-schema.org/draft/2020-12/schema";

/// An empty `warning` means that there is none.
#[track_caller]
fn check_root(schema: Value, accepted: &[&str], refused: &[&str], warning: &str) {
    let run = import(&schema);
    let is_warned =
        if warning.is_empty() { run.stderr.is_empty() } else { run.stderr.contains(warning) };
    assert!(is_warned, "{schema}\n{}", run.stderr);
    let texts = [accepted, refused].concat();
    let batch = Batch::of("motly", &texts);
    batch.sandbox.write("schema.motly", &run.stdout);
    for (text, rules) in texts.iter().zip(batch.rules("--schema schema.motly")) {
        assert_eq!(rules.is_empty(), accepted.contains(text), "{text}: {rules:?}\n{}", run.stdout);
    }
}

/// The schema is that of the key `k`, and the texts are its values.
#[track_caller]
fn check(schema: Value, accepted: &[&str], refused: &[&str], warning: &str) {
    check_beside(json!({}), schema, accepted, refused, warning);
}

#[track_caller]
fn check_beside(
    mut root: Value,
    schema: Value,
    accepted: &[&str],
    refused: &[&str],
    warning: &str,
) {
    root["type"] = json!("object");
    root["properties"] = json!({ "k": schema });
    let statement =
        |value: &&str| format!("k{} {value}", if value.starts_with('{') { ":" } else { " =" });
    let [accepted, refused] =
        [accepted, refused].map(|values| Vec::from_iter(values.iter().map(statement)));
    let [accepted, refused] =
        [&accepted, &refused].map(|texts| Vec::from_iter(texts.iter().map(String::as_str)));
    check_root(root, &accepted, &refused, warning);
}

#[test]
fn numbers_keep_their_bounds() {
    let between = json!({ "type": "integer", "exclusiveMinimum": 0, "maximum": 2.5 });
    check(between, &["1", "2"], &["0", "3", "1.5", "a"], "");
    check(
        json!({ "type": "number", "exclusiveMaximum": 1 }),
        &["0.999"],
        &["1.1"],
        "the bound itself passes",
    );
    let old = json!({ "type": "integer", "minimum": 1, "exclusiveMinimum": true, "maximum": 3, "exclusiveMaximum": false });
    check_beside(json!({ "$schema": DRAFT_4 }), old, &["2", "3"], &["1", "4"], "");
    check(json!({ "type": "number", "multipleOf": 2 }), &["4"], &["0.5"], "`multipleOf`");
    check(
        json!({ "type": ["number", "string"], "minimum": 2, "maximum": 1 }),
        &["a"],
        &["1", "2"],
        "",
    );
}

#[test]
fn a_huge_integer_may_be_a_string_where_the_schema_expects_one() {
    let huge = "\"9223372036854775807\"";
    check(json!({ "type": "integer", "maximum": i64::MAX }), &["1", huge], &["\"1\""], "past 2^53");
    check(json!({ "const": i64::MAX }), &[huge], &["1"], "past 2^53");
    check(json!({ "type": "integer", "format": "int64" }), &[huge], &["a"], "`format`");
}

#[test]
fn strings_keep_their_lengths_and_patterns() {
    let word = json!({ "type": "string", "minLength": 2, "maxLength": 3, "pattern": "^a\\S+$" });
    check(word, &["ab", "\"a😀😀\""], &["a", "abcd", "ba", "1"], "");
    check(
        json!({ "type": "string", "format": "date" }),
        &["\"2024-01-31\"", "@2024-01-31"],
        &["1"],
        "`format`",
    );
    let both = json!({ "type": "string", "allOf": [{ "pattern": "^a" }, { "pattern": "b$" }] });
    check(both, &["ab"], &["b"], "only one pattern");
}

#[test]
fn a_pattern_that_reads_differently_without_the_u_flag_refuses_nothing_valid() {
    let matching = |pattern: &str| json!({ "type": "string", "pattern": pattern });
    for pattern in ["^.$", "^[^a]$", "^(?!..)", r"^[^\u0000-\uFFFF]+$"] {
        check(matching(pattern), &["\"😀\""], &["aa"], "past U+FFFF");
    }
    for pattern in
        [r"^\p{L}*$", r"^\u{e9}?$", "^é?😀*$", "^[é😀]$", r"\Aé\z", "[[:alpha:]]", "(?i)É"]
    {
        check(matching(pattern), &["é"], &["1"], "cannot run this `pattern`");
    }
}

#[test]
fn enums_and_constants_may_mix_their_types() {
    let mixed = json!({ "enum": ["a", "true", 1, 2.5, false, { "x": 1 }, []] });
    let accepted = ["a", "\"true\"", "1", "2.5", "@false", "{ x = 1 }", "[]"];
    check(mixed, &accepted, &["b", "2", "@true", "{ x = 2 }", "{}", "[1]"], "");
    check(
        json!({ "type": "string", "enum": ["ab", "b", 1], "pattern": "^a" }),
        &["ab"],
        &["b", "1"],
        "",
    );
    check(json!({ "const": [1, 2] }), &["[1, 2]"], &["[3]"], "the order and number");
}

#[test]
fn what_allows_no_value_allows_any() {
    check(
        json!({ "type": ["string", "null"] }),
        &["a", "@none"],
        &["{ x }"],
        "cannot allow `null` alone",
    );
    check(json!({ "type": "string", "nullable": true }), &["a", "@none"], &["{ x }"], "`null`");
    check(json!({ "type": "object" }), &["{}", "{ x }"], &[], "all of `\"type\": \"object\"`");
    check(json!({ "minLength": 2 }), &["1", "{ x }", "@none"], &[], "without `type`");
    check(
        json!({ "required": ["x"] }),
        &["1", "@none", "[]", "{ x }"],
        &["{ y }"],
        "without `type`",
    );
}

#[test]
fn arrays_keep_the_types_of_their_elements() {
    let (text, number) = (json!({ "type": "string" }), json!({ "type": "number" }));
    check(json!({ "type": "array", "items": text }), &["[]", "[a]"], &["[1]", "a"], "");
    check(json!({ "type": "array", "items": false }), &["[]"], &["[a]", "[{}]"], "");
    check(json!({ "type": "array", "items": [text] }), &["[a, 1, {}]"], &["a"], "all of `items`");
    let pair = json!({ "type": "array", "prefixItems": [text], "items": number });
    check(pair.clone(), &["[a, 1]"], &["[@true]"], "all of `prefixItems`");
    check_beside(
        json!({ "$schema": DRAFT_7 }),
        pair,
        &["[1]"],
        &["[a]"],
        "draft 7 has no `prefixItems`",
    );
}

#[test]
fn objects_are_open_unless_they_say_otherwise() {
    let mut schema = json!({ "type": "object", "properties": { "a": { "type": "string" }, "no": false }, "required": ["a"] });
    check_root(
        schema.clone(),
        &["a = x", "a = x  b.c = 1"],
        &["", "a = 1", "a = x  no = x", "a = x  no"],
        "",
    );
    schema["additionalProperties"] = json!(false);
    check_root(schema.clone(), &["a = x"], &["a = x  b = 1", "a = x  no = x"], "");
    schema["patternProperties"] = json!({ "^x_": { "type": "number" }, "^a": { "maxLength": 1 } });
    check_root(schema, &["a = x  x_b = 1"], &["a = xy"], "all of `patternProperties`");
    let map = json!({ "type": "object", "patternProperties": { ".*": { "type": "number" } } });
    check_root(map, &["a = 1"], &["a = x"], "");
}

#[test]
fn keys_may_need_or_exclude_each_other() {
    let needs = json!({ "type": "object", "dependentRequired": { "a": ["b"] }, "dependencies": { "c": { "required": ["a"] } } });
    check_root(needs, &["b", "a\nb\nc"], &["a", "b\nc"], "");
    let closed = json!({ "type": "object", "properties": { "a": {} }, "additionalProperties": false, "dependencies": { "a": ["b"] } });
    check_root(closed, &[""], &["a", "a\nb"], "");
    let either =
        json!({ "type": "object", "oneOf": [{ "required": ["a"] }, { "required": ["b"] }] });
    check_root(either, &["a", "b\nc"], &["", "a\nb"], "");
    let not = json!({ "type": "object", "not": { "anyOf": [{ "required": ["a", "b"] }, { "required": ["c"] }] } });
    check_root(not, &["", "a"], &["a\nb", "c"], "");
}

#[test]
fn schemas_combine() {
    let number = json!({ "type": "number" });
    let parts = json!([{ "properties": { "a": number } }, { "properties": { "a": { "minimum": 1 }, "b": number } }]);
    let all = json!({ "type": "object", "allOf": parts, "unevaluatedProperties": false });
    check_root(all, &["a = 1  b = 0"], &["a = 0", "b = x", "c = 1"], "");
    let tagged = |tag: &str| json!({ "properties": { "kind": { "const": tag }, tag: number }, "required": ["kind", tag] });
    let shapes = json!({ "type": "object", "oneOf": [tagged("side"), tagged("radius")] });
    check_root(shapes, &["kind = side  side = 1"], &["kind = side  radius = 1"], "");
    check(
        json!({ "oneOf": [number, { "type": "integer" }] }),
        &["0.5"],
        &["a"],
        "more than one branch",
    );
    check(json!({ "type": ["string", "number"], "not": number }), &["a"], &["1"], "");
    check(json!({ "type": "number", "not": { "type": "integer" } }), &["0.5"], &["a"], "`not`");
}

#[test]
fn each_keyword_that_is_left_out_is_named() {
    let left_out = json!({
        "minItems": 1, "maxItems": 2, "uniqueItems": true, "contains": {}, "minContains": 1, "maxContains": 2,
        "unevaluatedItems": false, "minProperties": 1, "maxProperties": 2, "propertyNames": { "pattern": "a" },
        "dependentSchemas": { "a": { "maxProperties": 1 } }, "if": {}, "format": "email", "not": { "const": 1 },
    });
    let mut schema = left_out.clone();
    schema["then"] = json!(false);
    let warnings = import(schema).stderr;
    for keyword in left_out.as_object().unwrap().keys() {
        assert!(warnings.contains(&format!("`{keyword}`")), "{keyword}\n{warnings}");
    }
    check(
        json!({ "type": "array", "minItems": 0, "uniqueItems": false, "if": {} }),
        &["[]"],
        &["1"],
        "",
    );
    check(json!({ "type": "text" }), &["1"], &[], "`type` takes");
    check(json!({ "type": "string", "maxLength": -1 }), &["a"], &["1"], "`maxLength` takes");
}

#[test]
fn references_follow_pointers_anchors_and_ids() {
    let number = json!({ "type": "number" });
    let root = json!({
        "$id": "https://example.com/a/root.json",
        "$defs": {
            "a/b~c d": number,
            "anchored": { "$anchor": "here", "type": "number" },
            "n": { "type": "string" },
            "nested": { "$id": "b/nested.json", "type": "number", "allOf": [{ "$ref": "#/$defs/n" }], "$defs": { "n": number } },
        },
        "components": { "list": [number] },
    });
    for target in
        ["#/$defs/a~1b~0c%20d", "#here", "b/nested.json", "root.json#here", "#/components/list/0"]
    {
        check_beside(root.clone(), json!({ "$ref": target }), &["1"], &["a"], "");
    }
    check(
        json!({ "$ref": "other.json#/a" }),
        &["1"],
        &[],
        "leads to `other.json`, and no other file is read",
    );
    check(json!({ "$ref": "#/$defs/gone" }), &["1"], &[], "finds nothing at `#/$defs/gone`");
}

#[test]
fn the_draft_decides_about_the_siblings_of_a_reference() {
    let root =
        |draft: Option<&str>| json!({ "$schema": draft, "$defs": { "n": { "type": "number" } } });
    let schema = json!({ "$ref": "#/$defs/n", "maximum": 1 });
    check_beside(root(Some(DRAFT_2020)), schema.clone(), &["1"], &["2", "a"], "");
    check_beside(root(Some(DRAFT_7)), schema.clone(), &["2"], &["a"], "draft 7 ignores `maximum`");
    check_beside(root(None), schema, &["2"], &["a"], "names no draft");
}

#[test]
fn types_may_be_recursive() {
    let tree = json!({ "type": "object", "required": ["n"], "properties": { "n": { "type": "number" }, "sub": { "$ref": "#" } } });
    check_root(
        tree,
        &["n = 1  sub { n = 2  sub.n = 3 }"],
        &["n = 1  sub { n = 2  sub.n = x }"],
        "",
    );
    let lists = json!({ "type": "array", "items": { "$ref": "#/properties/k" } });
    check(lists, &["[[], [[[[[[]]]]]]]"], &["[[1]]"], "");
    let circle = json!({ "$defs": { "a": { "$ref": "#/$defs/b" }, "b": { "type": "number", "allOf": [{ "$ref": "#/$defs/a" }] } } });
    check_beside(circle, json!({ "$ref": "#/$defs/a" }), &["1"], &["a"], "leads back here");
}

#[test]
fn a_root_that_is_no_object_goes_under_a_key() {
    let under_key = "under the key `value`";
    check_root(
        json!({ "type": "array", "items": { "type": "number" } }),
        &["value = [1]"],
        &["", "value = [a]"],
        under_key,
    );
    check_root(
        json!({ "required": ["a"] }),
        &["a", "value = 1", "value = @none"],
        &["", "b"],
        under_key,
    );
    check_root(json!({ "minimum": 1 }), &["value = 1", "a"], &[], "is not checked");
    check_root(json!(true), &["", "a.b = 1"], &[], "");
    check_root(json!(false), &[], &["", "a = 1"], "");
}

#[test]
fn the_authors_names_never_clash_with_those_of_motly() {
    let number = json!({ "type": "number" });
    for name in ["string", "any", "accept", "reject", "true", "a[]", "3em", "", "名前", "VALUE"] {
        let reference = json!({ "$ref": format!("#/$defs/{name}") });
        let schema = json!({ "type": "object", "$defs": { name: number }, "properties": { name: reference }, "additionalProperties": reference });
        let [right, wrong] = ["1", "x"].map(|value| format!("`{name}` = {value}"));
        check_root(schema, &[&right, "other = 1"], &[&wrong, "other = x"], "");
    }
}
