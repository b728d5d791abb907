//! Meld documents that parse.

use fastrand::Rng;

use super::{pick, with_some_line_break};

/// Every line outside a directive holds a `§`.
pub fn sound(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let blocks = [
        "§ {{a}}  [x] ",
        "  @text  a=§",
        ">> §  ",
        "```§\n@text  a=§\n```",
        "",
        ">> motly: fmt-skip §",
        ">> motly: fmt-off §",
        ">> motly: fmt-on §",
        "@text  a=[[ x\n y ]] ",
        "@text a='x'  ++ `y`",
        "@path\tp='$./x'  rest",
        "@define c( a,b )=@run[e {{a}}]",
        "@run  $c({{a}},'b')  under  T ",
        "@import[a as b,*]from[f]",
        "@embed[f # s]as ##",
    ];
    let block = |rng: &mut Rng| match rng.u8(..4) {
        0 => format!("@data d={}\n", data(rng, 3)),
        _ => format!("{}\n", pick(rng, &blocks)),
    };
    let text: String = (0..rng.usize(1..9)).map(|_| block(rng)).collect();
    with_some_line_break(&text, rng)
}

fn data(rng: &mut Rng, depth: usize) -> String {
    let plain = [
        "-1.5",
        "null",
        "'a, b'",
        "`{{a}}`",
        "{{a.b}}",
        "${a}",
        "@run [a \"]\"\n b]",
        "@embed [$p]",
    ];
    if depth == 0 || rng.u8(..3) == 0 {
        return pick(rng, &plain).to_owned();
    }
    let (open, close) = [("[", "]"), ("{ ", "}"), ("{{", "}}")][rng.usize(..3)];
    let items: Vec<String> = (0..rng.usize(..4))
        .map(|_| {
            let key = if open == "[" { "" } else { pick(rng, &["k:", "\"k k\" : ", "{{a}}:\n"]) };
            let (before, after) =
                (pick(rng, &["", " ", "\n", "\n\n"]), pick(rng, &["", " ", "\n"]));
            format!("{before}{key}{}{after}", data(rng, depth - 1))
        })
        .collect();
    format!("{open}{}{close}", items.join(","))
}
