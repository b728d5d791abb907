//! Random texts of each language. A seed always gives the same text.

pub mod lacl;
pub mod malloy;
pub mod markdown;
pub mod meld;
pub mod moon;
pub mod motion;
pub mod motly;
pub mod motly_collisions;
pub mod stack;

use fastrand::Rng;

pub type Generator = fn(u64) -> String;

/// Each generator, after the language that it writes and the sort of text.
pub const ALL: [(&str, &str, Generator); 17] = [
    ("motly", "messy", motly::messy),
    ("motly", "tangled", motly::tangled),
    ("motly", "damaged", motly::damaged),
    ("malloy", "sound", malloy::sound),
    ("malloy", "damaged", |seed| damaged(malloy::sound, seed)),
    ("markdown", "sound", markdown::sound),
    ("markdown", "damaged-code", |seed| markdown::in_a_quoted_list(&motly::damaged(seed))),
    ("markdown", "damaged", |seed| damaged(markdown::sound, seed)),
    ("lacl", "sound", lacl::sound),
    ("lacl", "damaged", |seed| damaged(lacl::sound, seed)),
    ("moon", "sound", moon::sound),
    ("moon", "damaged", |seed| damaged(moon::sound, seed)),
    ("motion", "sound", motion::sound),
    ("motion", "parenthesisless", motion::parenthesisless),
    ("motion", "damaged", |seed| damaged(motion::sound, seed)),
    ("meld", "sound", meld::sound),
    ("meld", "damaged", |seed| damaged(meld::sound, seed)),
];

/// Every comment in LACL and Moon holds this, so that they can be counted.
pub const COMMENT_MARK: &str = "remark";

/// A generated text with a few characters added, dropped or swapped, which may leave it valid.
pub fn damaged(generate: Generator, seed: u64) -> String {
    let singles = "()[]{}\"'`\\#$@,:;/<=-.0é \t\n\r\u{c}\u{a0}".split_inclusive(|_| true);
    let splinters: Vec<&str> = singles.chain(["{{", "++"]).collect();
    // Not the generator's own seed, or the same draws would choose the text and its damage.
    let rng = &mut Rng::with_seed(!seed);
    let mut characters: Vec<char> = generate(seed).chars().collect();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=characters.len());
        let end = characters.len().min(at + rng.usize(..3));
        let splinter = if end > at && rng.bool() { "" } else { pick(rng, &splinters) };
        characters.splice(at..end, splinter.chars());
    }
    String::from_iter(characters)
}

fn pick<'t>(rng: &mut Rng, choices: &[&'t str]) -> &'t str {
    choices[rng.usize(..choices.len())]
}

fn with_some_line_break(text: &str, rng: &mut Rng) -> String {
    text.replace('\n', pick(rng, &["\n", "\n", "\r\n"]))
}
