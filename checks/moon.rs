//! Holds Moon and LACL against the public corpus (`../shared/corpus`, or the folder in
//! `MOTLY_CORPUS`) and against the examples of the specifications, which lie beside it.

#[path = "../tests/harness/mod.rs"]
mod harness;

use std::path::{Path, PathBuf};

use harness::corpus::{corpus, specification};
use harness::sandbox::{Sandbox, run};
use serde_json::{Value, json};

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

fn examples(language: &str, count: usize) -> Vec<String> {
    let page = specification(language);
    let blocks = page.split("```").skip(1).step_by(2);
    let blocks: Vec<String> =
        blocks.map(|block| block.split_once('\n').unwrap().1.to_owned()).collect();
    assert_eq!(blocks.len(), count);
    blocks
}

fn rules(language: &str, text: &str) -> String {
    run(language, "lint --output-format json", text).each("rule").join(" ")
}

/// Equal, where `1.0` and `1` are one number.
fn agree(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Array(left), Value::Array(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(a, b)| agree(a, b))
        }
        (Value::Object(left), Value::Object(right)) => {
            left.len() == right.len()
                && left.iter().all(|(key, a)| right.get(key).is_some_and(|b| agree(a, b)))
        }
        (Value::Number(a), Value::Number(b)) if a.is_f64() || b.is_f64() => {
            a.as_f64() == b.as_f64()
        }
        _ => left == right,
    }
}

/// The text, its formatted form and its conversion all hold `expected`.
#[track_caller]
fn holds(language: &str, text: &str, expected: &Value) {
    let formatted = run(language, "fmt", text).exits(0).stdout;
    run(language, "fmt --check", &formatted).exits(0);
    let converted = run(language, "eval --to motly", text).exits(0).stdout;
    run("motly", "lint --target 0.9 --deny-warnings", &converted).exits(0);
    for (language, text) in [(language, text), (language, &formatted), ("motly", &converted)] {
        let found = run(language, "eval", text).exits(0).json();
        assert!(agree(&found, expected), "{text}\n{found}\n{expected}");
    }
}

#[test]
fn each_moon_file_evaluates_to_the_json_beside_it() {
    let paths = std::fs::read_dir(corpus("moon")).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "moon")).collect();
    assert_eq!(files.len(), 19);
    for file in files {
        let expected = serde_json::from_str(&read(file.with_extension("json"))).unwrap();
        holds("moon", &read(&file), &expected);
        assert_eq!(rules("moon", &read(&file)), "", "{}", file.display());
    }
}

#[test]
fn the_moon_specification() {
    let examples = examples("moon", 6);
    for document in &examples[..2] {
        assert_eq!(rules("moon", document), "");
        holds("moon", document, &run("moon", "eval", document).json());
    }
    // The other examples are loose names and values.
    let items: String = examples[2].lines().map(|name| format!("{name}: 1\n")).collect();
    let keys: Value = examples[2].lines().map(|name| (name, 1)).collect();
    holds("moon", &items, &keys);
    for (values, findings) in examples[3..].iter().zip(["", "", "moon-single-quotes"]) {
        let list = format!("list: [\n{values}]\n");
        assert_eq!(rules("moon", &list), findings);
        let unquoted = |value: &str| {
            let is_quoted = value.starts_with(['"', '\'']);
            value[usize::from(is_quoted)..value.len() - usize::from(is_quoted)].replace('\\', "")
        };
        let strings: Vec<String> =
            values.trim().lines().flat_map(|line| line.split("; ")).map(unquoted).collect();
        holds("moon", &list, &json!({ "list": strings }));
    }
}

#[test]
fn the_lacl_specification() {
    let examples = examples("lacl", 24);
    for (index, example) in examples.iter().enumerate() {
        let expected = match index {
            // Its expression is only a comment that stands in for one.
            6 => "syntax-error",
            7 => "lacl-unresolved-reference",
            // The first is a slip: it names a section that the example does not have.
            8 => "lacl-unresolved-reference lacl-forward-reference",
            9 | 10 | 12 => "lacl-type-error",
            // Two slips: its comments show results that only `:=` would give.
            11 => "lacl-missing-walrus lacl-missing-walrus",
            _ => "",
        };
        assert_eq!(rules("lacl", example), expected, "example {index}:\n{example}");
        if (expected.is_empty() || index == 11) && !example.starts_with("@schema") {
            holds("lacl", example, &run("lacl", "eval", example).exits(0).json());
        }
    }
    let value = |index: usize| run("lacl", "eval", &examples[index]).exits(0).json();
    assert_eq!((&value(11)["c"], &value(11)["d"]), (&json!(12), &json!(12.564)));
    assert_eq!(value(13)["border_y"], 6.4);
    assert_eq!(value(16), value(17));

    let against = |schema: usize, text: &str| {
        let sandbox = Sandbox::with(&[("schema.lacl", &examples[schema]), ("data.lacl", text)]);
        sandbox
            .run("lint data.lacl --schema schema.lacl --output-format json")
            .each("rule")
            .join(" ")
    };
    let (first_only, last) = examples[22].split_at(examples[22].rfind("##").unwrap());
    let with_a_third = examples[22].clone() + &last.replace("## ", "## another_");
    assert_eq!(against(19, &examples[20]), "");
    assert_eq!(against(21, &examples[22]), "");
    assert_eq!(against(21, first_only), "lacl-missing-required");
    assert_eq!(against(21, &with_a_third), "lacl-not-in-schema");
    assert_eq!(against(23, first_only) + &against(23, &with_a_third), "");
}
