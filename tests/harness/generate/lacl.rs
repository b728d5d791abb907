//! Random texts that are valid, and untidy in every way that the languages allow.

use fastrand::Rng;

fn pick<'t>(rng: &mut Rng, choices: &[&'t str]) -> &'t str {
    choices[rng.usize(..choices.len())]
}

/// Every comment holds this, so that they can be counted.
pub const MARK: &str = "remark";

pub fn moon(rng: &mut Rng) -> String {
    let mut text = String::from("@h: [1 x]\nv: @h\n");
    moon_entries(rng, &mut text, true, 0);
    text
}

fn moon_entries(rng: &mut Rng, text: &mut String, has_names: bool, depth: usize) {
    const GAPS: [&str; 8] =
        [" ", " ", "  ", "\n", "\n\n\n ", " # remark\n", "\n\t#remark  \n", "\r\n"];
    const COMMANDS: [&str; 4] = [
        "\n# motly: fmt-off remark\n",
        "\n# motly: fmt-on remark\n",
        " # motly: fmt-skip remark\n",
        "\n# motly: fmt-skip remark\n",
    ];
    for index in 0..rng.usize(..6) {
        *text += if rng.u8(..12) == 0 { pick(rng, &COMMANDS) } else { pick(rng, &GAPS) };
        if has_names {
            *text +=
                &format!("k{index}:{}", pick(rng, &["", " ", " ", " ", "  ", "\n", " # remark\n"]));
        }
        match rng.u8(..if depth < 3 { 7 } else { 4 }) {
            0 | 1 => {
                *text += pick(
                    rng,
                    &[
                        "x",
                        "two words ",
                        "true",
                        "false ",
                        "a\\;b",
                        "é\\\nz",
                        "a rather long run of words that goes on",
                    ],
                );
                *text += pick(rng, &[";", ";", "\n", "#remark\n"]);
            }
            2 | 3 => {
                *text += pick(
                    rng,
                    &[
                        "1",
                        "-.5",
                        "0.9",
                        "0x1f",
                        "1h2m",
                        "\"q #\"",
                        "'s'",
                        "`a\nb`",
                        "@h",
                        "@v",
                        "<<E\n x\nE\n",
                        "1+2i",
                    ],
                );
                *text += pick(rng, &["", "", "", "", "", ";"]);
            }
            kind => {
                let is_object = kind == 4;
                text.push(if is_object { '{' } else { '[' });
                moon_entries(rng, text, is_object, depth + 1);
                *text += pick(rng, &["", "", " ", "\n", " # remark\n"]);
                text.push(if is_object { '}' } else { ']' });
            }
        }
    }
}

pub fn lacl(rng: &mut Rng) -> String {
    let line_break = pick(rng, &["\n", "\n", "\r\n"]);
    let mut lines =
        vec!["n~[~int~]~=~3".to_owned(), "@template t".into(), "t~:=~n".into(), "@end".into()];
    let mut level = 0;
    for index in 0..rng.usize(..14) {
        match rng.u8(..8) {
            0 | 1 => {
                level = rng.usize(1..=level + 1);
                lines.push(format!("{}~s{index}", "#".repeat(level)));
                lines.extend(rng.bool().then(|| "@insert ~t".to_owned()));
            }
            2 => {
                lines.push(format!("l{index}~:"));
                (0..rng.u8(..3))
                    .for_each(|_| lines.push(format!("-~{}", pick(rng, &["a b", "5", "-5", ""]))));
            }
            3 => lines.push(
                pick(
                    rng,
                    &[
                        "",
                        "// remark",
                        "// motly: fmt-off remark",
                        "// motly: fmt-on remark",
                        "// motly: fmt-skip remark",
                    ],
                )
                .to_owned(),
            ),
            _ => lines.push(format!(
                "f{index}~{}",
                pick(
                    rng,
                    &[
                        "=~a  b",
                        "=",
                        ":~x/",
                        "=~ftp://remark",
                        "[~size~]~=~2_kB",
                        "[datetime]~=~0930",
                        ":=~root.n",
                        ":=~(~n~-~-1~)~*~2.5",
                        ":=~\"//\"~+~\"\\n\"",
                        ":=~n~*~1min~/~4",
                    ]
                )
            )),
        }
    }
    let mut text = String::new();
    for line in lines {
        let comment = if line.contains("//") {
            ""
        } else {
            pick(rng, &["", "", "", "//remark", " // remark"])
        };
        for part in format!("{line}~{comment}~").split('~') {
            text.extend([pick(rng, &["", "", " ", " \t "]), part]);
        }
        text += line_break;
    }
    text
}

/// `text` with a few characters added or removed, which may leave it valid or not.
pub fn damaged(rng: &mut Rng, text: &str) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..rng.u8(1..4) {
        let at = rng.usize(..characters.len());
        match rng.choice("[]{}():;#/\\\"'@<=-.,0é \t\n\r\u{a0}".chars().collect::<Vec<_>>()) {
            Some(character) if rng.bool() => characters.insert(at, character),
            _ => _ = characters.remove(at),
        }
    }
    characters.into_iter().collect()
}
