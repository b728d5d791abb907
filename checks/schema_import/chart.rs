//! A Helm chart's values, each changed in every way in turn, with Ajv as the judge.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::{Value, json};

use crate::harness::batch::{Batch, Finding};
use crate::harness::corpus::corpus;
use crate::harness::property::BATCH_SIZE;
use crate::harness::sandbox::{Sandbox, data};
use crate::trial::{
    Imported, Share, ajv_errors, ajv_verdicts, assert_clean, converted, findings, import,
};

const NOT_AN_OBJECT: &str = "a scalar, an array or null where an object is wanted";

struct Mutant {
    sort: &'static str,
    /// The JSON pointer of what was changed.
    place: String,
    values: Value,
}

fn read_yaml(path: &Path) -> Value {
    let run = Sandbox::with(&[]).pipe("convert - --from yaml", std::fs::read(path).unwrap());
    data("motly", &run.exits(0).stdout)
}

fn merge(base: &mut Value, overlay: &Value) {
    match overlay.as_object() {
        Some(members) if base.is_object() => {
            members.iter().for_each(|(key, value)| merge(&mut base[key], value));
        }
        _ => *base = overlay.clone(),
    }
}

/// The base values, and those with each overlay on top.
fn configurations() -> Vec<Value> {
    let base = read_yaml(&corpus("layers/collector/values.yaml"));
    let entries = std::fs::read_dir(corpus("layers/collector/ci")).unwrap();
    let overlays: BTreeSet<_> = entries.map(|entry| entry.unwrap().path()).collect();
    let overlaid = overlays.iter().map(|overlay| {
        let mut values = base.clone();
        merge(&mut values, &read_yaml(overlay));
        values
    });
    [base.clone()].into_iter().chain(overlaid).collect()
}

fn pointer_to(holder: &str, key: &str) -> String {
    format!("{holder}/{}", key.replace('~', "~0").replace('/', "~1"))
}

fn holder_of(pointer: &str) -> &str {
    pointer.rsplit_once('/').map_or("", |(holder, _)| holder)
}

/// Each child's pointer, and its key unless it is an element.
fn children<'v>(value: &'v Value, pointer: &str) -> Vec<(String, Option<&'v str>, &'v Value)> {
    let members = value.as_object().into_iter().flatten();
    let members = members.map(|(key, child)| (pointer_to(pointer, key), Some(key.as_str()), child));
    let elements = value.as_array().into_iter().flatten().enumerate();
    members.chain(elements.map(|(at, child)| (format!("{pointer}/{at}"), None, child))).collect()
}

fn mutants_at(values: &Value, place: &str, key: Option<&str>) -> Vec<Mutant> {
    let old = values.pointer(place).unwrap();
    let mut mutants = Vec::new();
    let mut add = |sort, place: &str, edited: &str, edit: &dyn Fn(&mut Value)| {
        let mut values = values.clone();
        edit(values.pointer_mut(edited).unwrap());
        mutants.push(Mutant { sort, place: place.to_owned(), values });
    };
    for new in [
        json!("odd"),
        json!(7),
        json!(1.5),
        json!(true),
        json!(null),
        json!([7]),
        json!({ "odd": 7 }),
    ] {
        add("another value", place, place, &|value| *value = new.clone());
    }
    if old.is_object() {
        add("an unknown key", &pointer_to(place, "odd"), place, &|it| it["odd"] = json!(7));
    }
    if let Some(key) = key {
        let (holder, misspelt) = (holder_of(place), format!("{key}x"));
        let remove =
            |holder: &mut Value| holder.as_object_mut().unwrap().shift_remove(key).unwrap();
        add("a key left out", place, holder, &|it| drop(remove(it)));
        add("a misspelt key", &pointer_to(holder, &misspelt), holder, &|it| {
            it[&misspelt] = remove(it)
        });
    }
    mutants
}

/// Each place is changed in the first configuration that has it.
fn mutants(configurations: &[Value], required: &[Value]) -> Vec<Mutant> {
    let (mut seen, mut mutants) = (BTreeSet::new(), Vec::new());
    for configuration in configurations {
        for top in children(configuration, "") {
            // The other sections would only make the check slow.
            let mut values = configuration.clone();
            let is_kept = |key: &str| Some(key) == top.1 || required.contains(&json!(key));
            values.as_object_mut().unwrap().retain(|key, _| is_kept(key));
            let mut waiting = vec![top];
            while let Some((place, key, value)) = waiting.pop() {
                waiting.extend(children(value, &place));
                if seen.insert(place.clone()) {
                    mutants.extend(mutants_at(&values, &place, key));
                }
            }
        }
    }
    mutants
}

/// MOTLY with a line for each node, so that a finding's line tells its place.
fn write_lines(value: &Value, pointer: &str, lines: &mut Vec<(String, String)>) {
    for (place, key, child) in children(value, pointer) {
        let (opening, closing) = match child {
            Value::Object(_) => ("{".to_owned(), "}"),
            Value::Array(_) => ("[".to_owned(), "]"),
            Value::Null => ("@none".to_owned(), ""),
            Value::Bool(truth) => (format!("@{truth}"), ""),
            scalar => (scalar.to_string(), ""),
        };
        let head = match key {
            Some(key) if child.is_object() => format!("`{key}`: "),
            Some(key) => format!("`{key}` = "),
            None => String::new(),
        };
        lines.push((head + &opening, place.clone()));
        write_lines(child, &place, lines);
        lines.push((format!("{closing}{}", if key.is_none() { "," } else { "" }), place));
    }
}

/// For each mutant, its findings, and whether one is at the changed place or at what holds it.
fn judge(schema: &Imported, mutants: &[Mutant]) -> Vec<(Vec<Finding>, bool)> {
    let layouts = Vec::from_iter(mutants.iter().map(|mutant| {
        let mut lines = vec![("# The root".to_owned(), String::new())];
        write_lines(&mutant.values, "", &mut lines);
        lines
    }));
    let texts = layouts
        .iter()
        .map(|lines| String::from_iter(lines.iter().map(|(it, _)| format!("{it}\n"))));
    let found = findings(schema, &Batch::of("motly", texts));
    let judged = mutants.iter().zip(&layouts).zip(found).map(|((mutant, lines), found)| {
        let is_placed = found.iter().any(|finding| {
            let (_, place) = &lines[finding.line as usize - 1];
            place == holder_of(&mutant.place)
                || format!("{place}/").starts_with(&format!("{}/", mutant.place))
        });
        (found, is_placed)
    });
    judged.collect()
}

#[test]
fn the_chart_catches_what_ajv_does() {
    let text = std::fs::read(corpus("layers/collector/values.schema.json")).unwrap();
    let original = [serde_json::from_slice::<Value>(&text).unwrap()];
    let schema = import(&original[0]);
    assert_clean([&schema]);

    let configurations = configurations();
    assert!(ajv_verdicts(&original, &configurations)[0].iter().all(|&is_valid| is_valid));
    let found = findings(&schema, &Batch::of("motly", configurations.iter().map(converted)));
    assert!(found.iter().all(Vec::is_empty), "{found:?}");

    let mutants = mutants(&configurations, original[0]["required"].as_array().unwrap());
    let (mut valid, mut total, mut others) = (0, Share::default(), Share::default());
    let mut by_sort: BTreeMap<&str, Share> = BTreeMap::new();
    for mutants in mutants.chunks(BATCH_SIZE) {
        let instances = Vec::from_iter(mutants.iter().map(|mutant| mutant.values.clone()));
        let errors = ajv_errors(&original, &instances).remove(0);
        for ((mutant, error), (found, is_placed)) in
            mutants.iter().zip(errors).zip(judge(&schema, mutants))
        {
            let Some(error) = error else {
                assert!(found.is_empty(), "{} at {}: {found:?}", mutant.sort, mutant.place);
                valid += 1;
                continue;
            };
            total.count(is_placed);
            if error["params"]["type"] == "object" {
                by_sort.entry(NOT_AN_OBJECT).or_default().count(is_placed);
            } else {
                by_sort.entry(mutant.sort).or_default().count(is_placed);
                others.count(is_placed);
            }
        }
    }
    println!(
        "chart: {} configurations, {valid} valid mutants; invalid ones caught: {total}",
        configurations.len()
    );
    for (sort, share) in by_sort {
        println!("  {sort}: {share}");
    }
    println!("  all but {NOT_AN_OBJECT}: {others}");
    assert!(others.percent() >= 99.0 && total.percent() >= 75.0);
}
