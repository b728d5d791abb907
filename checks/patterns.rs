//! Holds `MATCHES` against Node, on seeded random patterns and subjects.

#[path = "../tests/harness/mod.rs"]
mod harness;

use std::collections::BTreeSet;

use fastrand::Rng;
use harness::node;
use harness::property::seeds;
use harness::sandbox::Sandbox;
use serde_json::json;

const SUBJECTS_PER_PATTERN: usize = 12;
const PATTERNS_PER_RUN: usize = 500;

const COMMON_ATOMS: &str = r"a a a b b . [ab] \1 \1 \2 \k<n1>";
const RARE_ATOMS: &str = r"A c k u é É ſ K ß σ 😀 1 8 _ - , ] } { {1 {,2} \d \D \s \S \w \W \n \t
    \v \f \r \0 \01 \08 \3 \8 \10 \141 \401 \x61 \x6 \u0061 \u006 \uD83D \uDE00 \cJ \cj \c1 \c_ \c
    \- \. \\ \a \é \😀 \p{L} \u{2} \k \k<n2>";
const CLASS_MEMBERS: &str = r"a b a-c A-Z Z-a - ^ [ \b \B \1 à-ÿ \0-9";
const ASSERTIONS: &str = r"^ $ \b \B";
const OPENERS: &str = "( ( ( (?: (?: (?= (?! (?<= (?<!";
const QUANTIFIERS: &str = "* * + + ? ? *? +? ?? {0} {2} {0,2} {1,2} {2,} {2,3}? {1,}?";
const MISTAKES: &str = r"( ) [ ] \ * ? {1} {2,1} | (?< (?<1> (?<é$> (?P (?# [b-a] \k<";
const RARE_CHARACTERS: &str =
    "ABcCkKuéÉſsSKßσςΣ😀😎180_-,]{}\\.^ \n\r\t\u{b}\u{c}\0\u{1}\u{8}\u{11}\u{a0}\u{2028}\u{feff}";
/// A first alternative that matches nothing, and takes backtracking too long. With it, the answer
/// is the automaton's.
const DEAD_END: &str = "(?:|){40}[]|";

struct Case {
    pattern: String,
    /// Node gets them as flags and motly as `(?ims:...)`, which older Nodes do not know.
    flags: &'static str,
    subjects: Vec<String>,
    /// What stands before the pattern for motly alone.
    lead: &'static str,
}

/// Whether each subject matches, if the pattern is valid.
type Verdicts = Option<Vec<bool>>;

struct Generator {
    random: Rng,
    tokens: Vec<String>,
    names: usize,
    /// One in this many atoms and characters is rare. Plain cases are the ones that backtrack.
    rarity: u8,
}

impl Generator {
    fn case(seed: u64) -> Case {
        let rarity = [1, 3, 30][seed as usize % 3];
        let mut generator = Self { random: Rng::with_seed(seed), tokens: vec![], names: 0, rarity };
        generator.alternatives(3);
        let subjects = (0..SUBJECTS_PER_PATTERN).map(|_| generator.subject()).collect();
        let flags = match seed % 4 {
            0 => generator.random.choice(["i", "i", "m", "s", "ims"]).unwrap(),
            _ => "",
        };
        if seed % 4 == 1 {
            generator.push(MISTAKES);
            let place = generator.random.usize(..generator.tokens.len());
            generator.tokens[place..].rotate_right(1);
        }
        let mut pattern = generator.tokens.concat();
        if generator.random.bool() {
            pattern = format!("^(?:{pattern})$");
        }
        Case { pattern, flags, subjects, lead: "" }
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(..count) == 0
    }

    fn push(&mut self, choices: &str) {
        let choices: Vec<&str> = choices.split_whitespace().collect();
        self.tokens.push(self.random.choice(choices).unwrap().to_owned());
    }

    fn alternatives(&mut self, depth: u8) {
        for _ in 0..self.random.u8(..4).max(u8::from(depth == 3)) {
            self.term(depth);
        }
        if self.one_in(4) {
            self.push("|");
            self.alternatives(depth);
        }
    }

    fn term(&mut self, depth: u8) {
        if self.one_in(10) {
            return self.push(ASSERTIONS);
        } else if depth > 0 && self.one_in(3) {
            self.group(depth - 1);
        } else if !self.one_in(self.rarity) {
            self.push(COMMON_ATOMS);
        } else if self.one_in(3) {
            self.class();
        } else {
            self.push(RARE_ATOMS);
        }
        if self.one_in(3) {
            self.push(QUANTIFIERS);
        }
    }

    fn group(&mut self, depth: u8) {
        if self.one_in(6) {
            self.names += 1;
            self.tokens.push(format!("(?<n{}>", self.names));
        } else {
            self.push(OPENERS);
        }
        self.alternatives(depth);
        self.push(")");
    }

    fn class(&mut self) {
        self.push("[ [ [^");
        for _ in 0..self.random.u8(..4) {
            let members = if self.one_in(2) { CLASS_MEMBERS } else { RARE_ATOMS };
            self.push(members);
        }
        self.push("]");
    }

    fn subject(&mut self) -> String {
        let length = self.random.u8(..=6).min(self.random.u8(1..=8));
        let character = |_| {
            let choices = if self.one_in(self.rarity + 1) { RARE_CHARACTERS } else { "ab" };
            self.random.choice(choices.chars().collect::<Vec<_>>()).unwrap()
        };
        (0..length).map(character).collect()
    }
}

fn node_verdicts(cases: &[Case]) -> Vec<Verdicts> {
    let cases = cases.iter().map(
        |case| json!({ "pattern": case.pattern, "flags": case.flags, "subjects": case.subjects }),
    );
    serde_json::from_value(node::ask("patterns.js", &cases.collect::<Vec<_>>()).into()).unwrap()
}

/// The lines, counted from 0, that have findings. All must be of this rule.
fn reported_lines(schema: &str, text: &str, rule: &str) -> BTreeSet<usize> {
    let sandbox = Sandbox::with(&[("schema.motly", schema), ("data.motly", text)]);
    let run = sandbox.run("lint data.motly --schema schema.motly --output-format json");
    let line = |finding: &serde_json::Value| {
        assert_eq!(finding["rule"], rule, "{finding}");
        finding["start"]["line"].as_u64().unwrap() as usize - 1
    };
    run.json().as_array().unwrap().iter().map(line).collect()
}

/// A schema with one line for each case, but for those left out.
fn schema(cases: &[Case], left_out: &BTreeSet<usize>) -> String {
    let line = |(index, Case { pattern, flags, lead, .. }): (usize, &Case)| {
        let pattern = match *flags {
            _ if left_out.contains(&index) => String::new(),
            "" => format!("{lead}{pattern}"),
            _ => format!("{lead}(?{flags}:{pattern})"),
        };
        format!(
            "p{index} {{ ADDITIONAL {{ VALUE = string {{ MATCHES = {} }} }} }}\n",
            json!(pattern)
        )
    };
    format!("OPTIONAL {{ {} }}", cases.iter().enumerate().map(line).collect::<String>())
}

fn motly_verdicts(cases: &[Case]) -> Vec<Verdicts> {
    let invalid = reported_lines(&schema(cases, &BTreeSet::new()), "", "invalid-schema");
    let mut text = String::new();
    for (index, case) in cases.iter().enumerate() {
        for (number, subject) in case.subjects.iter().enumerate() {
            let escaped: String =
                subject.encode_utf16().map(|unit| format!("\\u{unit:04x}")).collect();
            text += &format!("p{index}.s{number} = \"{escaped}\"\n");
        }
    }
    let mismatches = reported_lines(&schema(cases, &invalid), &text, "pattern-mismatch");
    let verdicts = |index: usize| {
        let lines = index * SUBJECTS_PER_PATTERN..(index + 1) * SUBJECTS_PER_PATTERN;
        (!invalid.contains(&index)).then(|| lines.map(|line| !mismatches.contains(&line)).collect())
    };
    (0..cases.len()).map(verdicts).collect()
}

/// Whether it may hold one of the forms that motly accepts on purpose and JavaScript refuses.
fn may_be_tolerated(pattern: &str) -> bool {
    let repeats_a_boundary = [r"\b", r"\B"].iter().any(|boundary| {
        pattern.split(boundary).skip(1).any(|after| after.starts_with(['*', '+', '?', '{']))
    });
    let has_k_in_a_class = pattern.contains("(?<")
        && pattern.split('[').skip(1).any(|after| after.split(']').next().unwrap().contains(r"\k"));
    let needs_code_points =
        ["😀-", "-😀", r"-\😀", r"\u{"].iter().any(|form| pattern.contains(form));
    repeats_a_boundary || has_k_in_a_class || needs_code_points
}

#[test]
fn motly_and_node_agree_on_every_pattern_and_subject() {
    compare(&Vec::from_iter(seeds(20_000).map(Generator::case)));
}

#[test]
fn the_automaton_and_node_agree() {
    let without_references = |case: Case| {
        let references = [r"\1", r"\2", r"\3", r"\4", r"\8", r"\k"];
        let pattern = references.iter().fold(case.pattern, |pattern, it| pattern.replace(it, "a"));
        Case { pattern, lead: DEAD_END, ..case }
    };
    compare(&Vec::from_iter(seeds(20_000).map(Generator::case).map(without_references)));
}

fn compare(cases: &[Case]) {
    let expected = node_verdicts(cases);
    assert_eq!(expected.len(), cases.len());
    let actual = cases.chunks(PATTERNS_PER_RUN).flat_map(motly_verdicts);
    let (mut tolerated, mut differences) = (0, Vec::new());
    for ((case, node), motly) in cases.iter().zip(&expected).zip(actual) {
        if node.is_none() && motly.is_some() && may_be_tolerated(&case.pattern) {
            tolerated += 1;
        } else if *node != motly {
            let Case { pattern, flags, subjects, .. } = case;
            differences.push(format!(
                "/{pattern}/{flags} {subjects:?}\nnode:  {node:?}\nmotly: {motly:?}"
            ));
        }
    }
    differences.sort_by_key(String::len);
    let shortest = differences[..differences.len().min(8)].join("\n\n");
    assert!(differences.is_empty(), "{} differences:\n\n{shortest}", differences.len());

    let valid = expected.iter().flatten().count();
    let matches = expected.iter().flatten().flatten().filter(|&&is_match| is_match).count();
    let mismatches = valid * SUBJECTS_PER_PATTERN - matches;
    let invalid = cases.len() - valid;
    println!("{valid} valid patterns, {invalid} invalid, of which {tolerated} are tolerated");
    println!("{matches} matches, {mismatches} mismatches");
    assert!(valid > invalid && invalid * 10 > valid && tolerated * 10 < invalid);
    assert!(matches * 5 > mismatches && mismatches * 5 > matches);
}
