//! The report says all that two runs of `eval` differ in, and nothing else.

use fastrand::Rng;
use serde_json::{Map, Value};

use crate::harness::generate::stack;
use crate::harness::property::{Case, Property};
use crate::harness::sandbox::Sandbox;

const VERSIONS: &str = "\n-----\n";
const KEYS: [&str; 3] = ["a", "b", "c"];

fn statement(random: &mut Rng) -> String {
    let path = |random: &mut Rng| {
        Vec::from_iter((0..random.usize(1..3)).map(|_| KEYS[random.usize(..3)])).join(".")
    };
    let element = |random: &mut Rng| match random.u8(..4) {
        0 => format!("{{ name = n{}  x = {} }}", random.u8(..4), random.u8(..2)),
        1 => format!("[{}]", random.u8(..2)),
        _ => random.u8(..4).to_string(),
    };
    let own = path(random);
    match random.u8(..12) {
        0 => format!("-{own}"),
        1 => format!("{own}: {{ x = {} }}", random.u8(..2)),
        2 => format!("copy.{own} := $shared"),
        3 => format!("link.{own} = $shared"),
        4 | 5 => format!("shared.{own} = {}", random.u8(..3)),
        6..=8 => {
            let elements = Vec::from_iter((0..random.usize(..5)).map(|_| element(random)));
            format!("{} = [{}]", KEYS[random.usize(..2)], elements.join(", "))
        }
        _ => format!("{own} = {}", random.u8(..3)),
    }
}

/// Two layers, and then the same with a few statements replaced.
fn versions(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let old = Vec::from_iter((0..10).map(|_| statement(&mut random)));
    let mut new = old.clone();
    for _ in 0..3 {
        new[random.usize(..old.len())] = statement(&mut random);
    }
    let layers = |all: Vec<String>| {
        format!("shared.x\n{}\n=====\n{}", all[..6].join("\n"), all[6..].join("\n"))
    };
    [old, new].map(layers).join(VERSIONS)
}

/// A node in a form that is the same whether or not it has properties.
#[derive(Clone, Debug, Default, PartialEq)]
struct Node {
    scalar: Option<Value>,
    elements: Option<Vec<Node>>,
    properties: std::collections::BTreeMap<String, Node>,
}

impl Node {
    fn of(json: &Value) -> Node {
        match json {
            Value::Object(members) => {
                let mut members: Map<String, Value> = members.clone();
                let own = members.remove("=").map(|it| Node::of(&it)).unwrap_or_default();
                Node {
                    properties: members
                        .iter()
                        .map(|(key, it)| (key.clone(), Node::of(it)))
                        .collect(),
                    ..own
                }
            }
            Value::Array(elements) => {
                Node { elements: Some(elements.iter().map(Node::of).collect()), ..Node::default() }
            }
            scalar => Node { scalar: Some(scalar.clone()), ..Node::default() },
        }
    }

    fn at(&mut self, steps: &[&str]) -> &mut Node {
        steps.iter().fold(self, |node, step| match step.parse::<usize>() {
            Ok(index) => &mut node.elements.as_mut().unwrap()[index],
            Err(_) => node.properties.get_mut(*step).unwrap(),
        })
    }

    /// Takes out what a change names, and gives it.
    fn take(&mut self, path: &str) -> Node {
        let steps = Vec::from_iter(path.split(['.', '[', ']']).filter(|step| !step.is_empty()));
        let (last, holders) = steps.split_last().unwrap();
        let holder = self.at(holders);
        match (*last, last.parse::<usize>()) {
            ("`=`", _) => Node {
                scalar: holder.scalar.take(),
                elements: holder.elements.take(),
                ..Node::default()
            },
            (_, Ok(index)) => std::mem::replace(
                &mut holder.elements.as_mut().unwrap()[index],
                Node::of(&Value::Null),
            ),
            _ => holder.properties.remove(*last).unwrap(),
        }
    }

    /// MOTLY has no null, so that marks an element which has been taken out.
    fn close_gaps(&mut self) {
        if let Some(elements) = &mut self.elements {
            elements.retain(|element| element.scalar != Some(Value::Null));
        }
        self.elements
            .iter_mut()
            .flatten()
            .chain(self.properties.values_mut())
            .for_each(Node::close_gaps);
    }
}

/// With all that the report names taken out of both values, they are equal.
fn check(case: &Case, old: &Value, new: &Value, changes: &[&Value]) {
    let (mut old, mut new) = (Node::of(old), Node::of(new));
    assert_eq!(changes.is_empty(), old == new);
    let (moves, edits): (Vec<&Value>, Vec<&Value>) =
        changes.iter().partition(|it| it["kind"] == "moved");
    let paths = |change: &'_ Value| {
        let path = change["path"].as_str().unwrap();
        (change["old_path"].as_str().unwrap_or(path).to_owned(), path.to_owned())
    };
    for change in edits {
        let (old_path, path) = paths(change);
        if change["kind"] != "added" {
            assert_eq!(old.take(&old_path), Node::of(&change["old"]));
        }
        if change["kind"] != "removed" {
            assert_eq!(new.take(&path), Node::of(&change["new"]));
        }
        assert_ne!(change["old"], change["new"]);
        assert!(change["causes"][0]["line"].is_number());
        case.count_if(path.contains('['), "in an array");
        case.count_if(path.starts_with("copy.") || path.starts_with("link."), "carried");
    }
    for change in moves.into_iter().rev() {
        let (old_path, path) = paths(change);
        old.take(&old_path);
        new.take(&path);
        case.count("moved");
    }
    old.close_gaps();
    new.close_gaps();
    assert_eq!(old, new);
}

#[test]
fn the_report_is_the_difference_between_two_evaluations() {
    let property = Property::new(200, versions).needing(10, "in an array").needing(10, "carried");
    property.check_together(|cases| {
        let (sandbox, mut config) = (Sandbox::with(&[]), String::new());
        for (number, case) in cases.iter().enumerate() {
            config += &format!("stacks.s{number}.layers = [\"{number}/*.motly\"]\n");
            for (side, version) in ["old", "new"].into_iter().zip(case.text.split(VERSIONS)) {
                for (layer, text) in stack::layers(version).into_iter().enumerate() {
                    sandbox.write(format!("{side}/{number}/{layer}.motly"), text);
                }
            }
        }
        sandbox.write("old/motly-config.motly", &config);
        sandbox.write("new/motly-config.motly", &config);
        let report = sandbox.run("diff old new --output-format json").json();
        for (number, case) in cases.iter().enumerate() {
            let [old, new] = ["old", "new"].map(|side| {
                sandbox
                    .run(&format!("eval {side}/{number}/0.motly {side}/{number}/1.motly"))
                    .exits(0)
                    .json()
            });
            let name = Value::from(format!("s{number}"));
            let holds = |change: &&Value| change["stacks"].as_array().unwrap().contains(&name);
            check(
                case,
                &old,
                &new,
                &Vec::from_iter(report.as_array().unwrap().iter().filter(holds)),
            );
        }
    });
}
