//! Stacks of generated documents, each held as one text so that it can shrink.

use crate::harness::property::Case;
use crate::harness::sandbox::Sandbox;

const DIVIDER: &str = "\n=====\n";

/// Two or three layers.
pub fn of(document: fn(u64) -> String, seed: u64) -> String {
    Vec::from_iter((0..2 + seed % 2).map(|layer| document(seed * 3 + layer))).join(DIVIDER)
}

pub fn layers(text: &str) -> Vec<&str> {
    text.split(DIVIDER).collect()
}

/// Case 7 is the stack `s7`, whose layers are `7/0.motly` and so on.
pub fn project(cases: &[Case]) -> Sandbox {
    let (sandbox, mut config) = (Sandbox::with(&[]), String::new());
    for (number, case) in cases.iter().enumerate() {
        config += &format!("stacks.s{number}.layers = [\"{number}/*.motly\"]\n");
        for (layer, text) in layers(&case.text).into_iter().enumerate() {
            sandbox.write(format!("{number}/{layer}.motly"), text);
        }
    }
    sandbox.write("motly-config.motly", config);
    sandbox
}

/// The numbers in a path: the case's, and the layer's if there is one.
pub fn numbers_in(path: &str) -> (usize, Option<usize>) {
    let mut numbers = path.split(['/', '.']).filter_map(|part| part.parse().ok());
    (numbers.next().unwrap(), numbers.next())
}
