//! LACL texts that are valid, and untidy in every way that the language allows.

use fastrand::Rng;

use super::pick;

pub fn sound(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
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
