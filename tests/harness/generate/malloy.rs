//! Malloy files whose annotations are MOTLY, with the slips that the rules look for.

use fastrand::Rng;

use super::{pick, with_some_line_break};

const LINES: &[&str] = &[
    "# bar_chart { size=lg stack }",
    "  # label=Total Sales hidden",
    "# lable=x m=3em",
    "# a=1 b=$a",
    "# b{x} c:=$b {y}",
    "#(docs) size=1 size=2",
    "## d=@2024-02-30 h=a-b",
    "#shape_map",
    "# bar_chart x=a stack=false viz.titel=b",
    "# hidden=false duration=ms number=0.0 # label=x",
    "## experimental.givens",
    "#(authorise) true",
    "#@ persist name=a",
    "# list of all the airports",
    "#\" What it shows.",
    "// motly: ignore[misspelt-tag]",
    "view: a is { where: b = '# c=' }",
    "view: s is \"\"\" select 1 # d= \"\"\"",
    "view: x /* # e= */",
];

/// Each line of code, and no other, starts with `view:`.
pub fn sound(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let line = |rng: &mut Rng| match rng.u8(..6) {
        0 => format!("#|\n  {}\n|#\n", super::motly::tangled(rng.u64(..)).replace('\n', "\n  ")),
        _ => format!("{}\n", pick(rng, LINES)),
    };
    let text: String = (0..rng.usize(1..9)).map(|_| line(rng)).collect();
    with_some_line_break(&text.replace('\r', ""), rng)
}
