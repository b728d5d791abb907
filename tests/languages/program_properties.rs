//! Formatting is idempotent and keeps the meaning, and no damage makes the tool fail.

use fastrand::Rng;

use crate::harness::batch::Batch;

const CASES: u64 = 250;
const SETTINGS: [&str; 3] = [
    "",
    "format { line_width = 20  indent = 4  trailing_comma = @true }",
    "format { line_width = 45  indent = tab }",
];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn motion_gap(rng: &mut Rng) -> &'static str {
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

fn motion_list(rng: &mut Rng, depth: usize) -> String {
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
        text += motion_gap(rng);
        text += &match depth > 0 && rng.bool() {
            true => motion_list(rng, depth - 1),
            false => pick(rng, &atoms).to_owned(),
        };
    }
    text + if rng.bool() { motion_gap(rng) } else { "" } + ")"
}

fn motion(rng: &mut Rng) -> String {
    (0..rng.usize(1..4)).map(|_| motion_gap(rng).to_owned() + &motion_list(rng, 3)).collect()
}

fn parenthesisless_motion(rng: &mut Rng) -> String {
    let head = pick(rng, &["print", "if", "+", "[1  2]", ":k", "1"]);
    format!("{} {head}{}", motion(rng), motion(rng))
}

fn meld_data(rng: &mut Rng, depth: usize) -> String {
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
            format!("{before}{key}{}{after}", meld_data(rng, depth - 1))
        })
        .collect();
    format!("{open}{}{close}", items.join(","))
}

/// Every line outside a directive holds a `§`.
fn meld(rng: &mut Rng) -> String {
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
        0 => format!("@data d={}\n", meld_data(rng, 3)),
        _ => format!("{}\n", pick(rng, &blocks)),
    };
    (0..rng.usize(1..9)).map(|_| block(rng)).collect()
}

fn texts(generate: fn(&mut Rng) -> String, first_seed: u64) -> Vec<String> {
    let text = |seed| {
        let mut rng = Rng::with_seed(seed);
        generate(&mut rng).replace('\n', pick(&mut rng, &["\n", "\n", "\r\n"]))
    };
    (first_seed..first_seed + CASES).map(text).collect()
}

/// `essence` is what formatting must keep, worked out without the product's own parser.
fn holds(language: &str, generate: fn(&mut Rng) -> String, essence: fn(&str) -> String) {
    for (round, settings) in (0..).zip(SETTINGS) {
        let before = texts(generate, round * CASES);
        let batch = Batch::of(language, &before);
        let settings = format!("{settings}  motion.parenthesisless = @true");
        batch.sandbox.write("motly-config.motly", settings);
        let rules = batch.rules("");
        batch.sandbox.run("fmt").exits(0);
        batch.sandbox.run("fmt --diff").exits(0);
        let after = batch.texts().into_iter().zip(batch.rules(""));
        for ((before, old_rules), (after, new_rules)) in before.iter().zip(rules).zip(after) {
            assert_eq!(essence(before), essence(&after), "{before}\n{after}");
            assert_eq!(old_rules, new_rules, "{before}\n{after}");
        }
    }
}

#[test]
fn motion_formatting_is_stable_and_faithful() {
    let essence = |text: &str| {
        let words =
            "()[];".chars().fold(text.to_owned(), |text, c| text.replace(c, &format!(" {c} ")));
        words.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    holds("motion", motion, essence);
    holds("motion", parenthesisless_motion, essence);
}

#[test]
fn meld_formatting_is_stable_and_faithful() {
    holds("meld", meld, |text| {
        let part = |line: &str| match line.contains('§') {
            true => line.to_owned(),
            false => line.replace([' ', '\t', '\r', '\n', ','], ""),
        };
        text.split_inclusive('\n').map(part).collect()
    });
}

#[test]
fn damaged_texts_get_findings_and_never_break_the_tool() {
    let splinters = [
        "(", ")", "[", "]", "{", "}", "{{", "\"", "'", "`", "\\", "#", "$", "@", ",", "\r", "\n",
        " ", "é", "\u{c}", "++", ";",
    ];
    for (language, generate) in [("motion", motion as fn(&mut Rng) -> String), ("meld", meld)] {
        let mut rng = Rng::with_seed(1);
        let damaged =
            [texts(generate, 0), texts(generate, CASES)].concat().into_iter().map(|text| {
                let mut characters: Vec<char> = text.chars().collect();
                for _ in 0..rng.usize(1..4) {
                    let at = rng.usize(..=characters.len());
                    let end = characters.len().min(at + rng.usize(..3));
                    characters.splice(at..end, pick(&mut rng, &splinters).chars());
                }
                String::from_iter(characters)
            });
        let batch = Batch::of(language, damaged);
        // The grammars give every text a tree, so the catch-all messages never show.
        for (findings, text) in batch.findings("").iter().zip(batch.texts()) {
            let is_vague = |message: &str| {
                ["this is not Motion", "in a Meld file", "expected more"]
                    .iter()
                    .any(|it| message.contains(it))
            };
            assert!(!findings.iter().any(|finding| is_vague(&finding.message)), "{text:?}");
        }
        for command in ["fmt", "lint --unsafe-fixes"] {
            let run = batch.sandbox.run(command);
            let output = run.stdout + &run.stderr;
            assert!(!output.contains("internal") && !output.contains("panicked"), "{output}");
        }
    }
}
