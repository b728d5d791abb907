//! Motion programs that parse, with comments and commands in every gap.

use fastrand::Rng;

use super::{pick, with_some_line_break};

pub fn sound(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    with_some_line_break(&lists(rng), rng)
}

/// Parses only with `motion.parenthesisless`.
pub fn parenthesisless(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let head = pick(rng, &["print", "if", "+", "[1  2]", ":k", "1"]);
    with_some_line_break(&format!("{} {head}{}", lists(rng), lists(rng)), rng)
}

fn gap(rng: &mut Rng) -> &'static str {
    let comments = [
        " ; a\n",
        "\n;; b \n\n",
        "\n; motly: fmt-skip\n",
        "; motly: fmt-skip\n",
        "\n; motly: fmt-off\n",
        "\n ; motly: fmt-on\n",
        "\n; motly: ignore[motion-malformed-form]\n",
        " ; motly: ignore[motion-malformed-form]\n",
    ];
    if rng.u8(..9) == 0 {
        pick(rng, &comments)
    } else {
        pick(rng, &[" ", " ", "  ", "\n", "\n\n\t"])
    }
}

fn list(rng: &mut Rng, depth: usize) -> String {
    let heads = ["defun", "let", "if", "cond", "with", "map", "f", "+", "print", ":k", "", ""];
    let atoms = [
        "x",
        "long-name",
        "1.5",
        ":k",
        "\"a b\"",
        "\"a\n b\"",
        "#\"\"a\";\"\"",
        "\\(",
        "[1 2]",
        "[]",
        "名前",
    ];
    let mut text = format!("({}", pick(rng, &heads));
    for _ in 0..rng.usize(..5) {
        text += gap(rng);
        text += &match depth > 0 && rng.bool() {
            true => list(rng, depth - 1),
            false => pick(rng, &atoms).to_owned(),
        };
    }
    text + if rng.bool() { gap(rng) } else { "" } + ")"
}

fn lists(rng: &mut Rng) -> String {
    (0..rng.usize(1..4)).map(|_| gap(rng).to_owned() + &list(rng, 3)).collect()
}
