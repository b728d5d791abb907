//! Moon texts that are valid, and untidy in every way that the language allows.

use fastrand::Rng;

use super::pick;

pub fn sound(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let mut text = String::from("@h: [1 x]\nv: @h\n");
    entries(rng, &mut text, true, 0);
    text
}

fn entries(rng: &mut Rng, text: &mut String, has_names: bool, depth: usize) {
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
                entries(rng, text, is_object, depth + 1);
                *text += pick(rng, &["", "", " ", "\n", " # remark\n"]);
                text.push(if is_object { '}' } else { ']' });
            }
        }
    }
}
