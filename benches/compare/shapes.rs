//! How the cost grows with each shape of input, and what hostile input costs.

use std::path::Path;

use crate::measure::{Job, heading, medians};
use crate::{MOTLY, corpus};

type Shape = (&'static str, i32, fn(usize) -> String);

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

/// Each with the exit code of `lint`.
const SHAPES: [Shape; 9] = [
    ("Many keys in one block", 0, |count| {
        format!("a {{\n{}}}\n", lines(count, |n| format!("  key_{n} = {n}\n")))
    }),
    ("One long line", 0, |count| lines(count, |n| format!("é_{n} {{ a = {n} }}  "))),
    ("A long array", 0, |count| format!("a = [{}]\n", lines(count, |n| format!("{n}, x, ")))),
    ("Many clones", 0, |count| {
        format!("b {{ x = 1  y = 2 }}\n{}", lines(count, |n| format!("c_{n} := $b\n")))
    }),
    ("A chain of forward links", 0, |count| {
        format!("{}k_{count} = 1\n", lines(count, |n| format!("k_{n} = $k_{}\n", n + 1)))
    }),
    ("A chain of forward clones", 0, |count| {
        format!("{}k_{count} = 1\n", lines(count, |n| format!("k_{n} := $k_{}\n", n + 1)))
    }),
    ("Many findings on one line", 1, |count| lines(count, |_| "é = true  ".to_owned())),
    ("Many unresolved references", 1, |count| lines(count, |n| format!("key_{n} = $kye_{n}\n"))),
    ("Many suppressions", 0, |count| {
        lines(count, |n| format!("k_{n} = true  # motly: ignore[bare-boolean]\n"))
    }),
];

fn job(folder: &Path, arguments: &str, exit_code: i32) -> Job {
    Job { exit_code, ..Job::new(Path::new(MOTLY), arguments, folder) }
}

fn write(folder: &Path, text: impl AsRef<[u8]>) {
    std::fs::create_dir_all(folder).unwrap();
    std::fs::write(folder.join("a.motly"), text).unwrap();
}

fn report_growth(name: &str, folders: [&Path; 2], lint_code: i32) {
    let growth = |arguments: &str, exit_code: i32| {
        let [small, large] = medians(folders.map(|folder| job(folder, arguments, exit_code)), 7);
        let ratio = large.seconds / small.seconds;
        if ratio <= 12.0 { format!("{ratio:.1}") } else { format!("**{ratio:.1}, missed**") }
    };
    let lint = growth("lint --no-cache --output-format concise", lint_code);
    let is_formatted = std::fs::read_to_string(folders[0].join("a.motly"))
        .map_or(true, |text| motly::format(&text, &Default::default()).unwrap() == text);
    println!(
        "| {name} | {} | {lint} |",
        growth("fmt --check --no-cache", i32::from(!is_formatted))
    );
}

pub fn scaling(scratch: &Path) {
    heading(&["Time for ten times the input (at most 12)", "fmt", "lint"]);
    let [few, many] = [200, 2000].map(|files| {
        corpus::write(&scratch.join(files.to_string()), files, 6);
        let folder = scratch.join(files.to_string()).join("motly");
        job(&folder, "fmt --no-cache", 0).run();
        folder
    });
    report_growth("Many files", [&few, &many], 0);
    let (small, large) = (scratch.join("small"), scratch.join("large"));
    for (name, lint_code, text) in SHAPES {
        write(&small, text(10_000));
        write(&large, text(100_000));
        report_growth(name, [&small, &large], lint_code);
    }
}

pub fn hostile(scratch: &Path) {
    let doubling = |operator: &str| {
        format!(
            "k0\n{}",
            lines(40, |n| format!("k{} {{ a {operator} $k{n}  b {operator} $k{n} }}\n", n + 1))
        )
        .into_bytes()
    };
    let random = |alphabet: &[u8]| {
        let mut rng = fastrand::Rng::with_seed(1);
        (0..1 << 20).map(|_| alphabet[rng.usize(..alphabet.len())]).collect::<Vec<u8>>()
    };
    let motly_chain = format!("k0 = 1\n{}", lines(1000, |n| format!("k{} = [$k{n}]\n", n + 1)));
    let moon_chain = format!("k0: 1\n{}", lines(1000, |n| format!("k{}: [@k{n}]\n", n + 1)));
    let moon_doubling = lines(19, |n| format!("k{}: {{a: @k{n} b: @k{n}}}\n", n + 1));
    let moon_doubling = format!("k0: {{a: 1}}\n{moon_doubling}z: @k19\n");
    heading(&["Hostile input (at most 2 s and 1000 MB)", "Seconds", "MB"]);
    for (name, arguments, exit_code, text) in [
        ("A million `[`", "lint", 1, format!("a = {}", "[".repeat(1_000_000)).into_bytes()),
        ("32 MiB of `[`", "lint", 1, format!("a = {}", "[".repeat((32 << 20) - 4)).into_bytes()),
        ("A million-part path", "lint", 1, format!("a{} = 1", ".a".repeat(1_000_000)).into_bytes()),
        ("A path of 32 MiB", "lint", 1, format!("a{}", ".a".repeat((16 << 20) - 1)).into_bytes()),
        ("Forty clones that each double", "lint", 1, doubling(":=")),
        ("Forty links that each double", "eval a.motly", 1, doubling("=")),
        ("A thousand links that each wrap the last", "eval a.motly", 1, motly_chain.into_bytes()),
        ("The same in Moon", "eval a.motly --language moon", 1, moon_chain.into_bytes()),
        (
            "Converting 19 Moon links that each double",
            "convert a.motly --from moon",
            0,
            moon_doubling.into_bytes(),
        ),
        (
            "26 YAML keys in keys",
            "convert a.motly --from yaml",
            1,
            ("? ".repeat(26) + "a").into_bytes(),
        ),
        ("A megabyte of random bytes", "lint", 2, random(&(0..=255).collect::<Vec<u8>>())),
        ("A megabyte of random punctuation", "lint", 1, random(b"{}[]\"'`,.:=-$@^\\<> \na1")),
        ("A megabyte of unclosed heredocs", "lint", 1, "a = <<<\n".repeat(1 << 17).into_bytes()),
        ("A 5 MB line of duplicates", "lint", 1, "some_key = 1  ".repeat(357_000).into_bytes()),
        ("A file over 32 MiB", "lint", 2, vec![b' '; 33 << 20]),
    ] {
        let folder = scratch.join("hostile");
        write(&folder, text);
        let [cost] = medians([job(&folder, arguments, exit_code)], 3);
        let verdict =
            if cost.seconds <= 2.0 && cost.megabytes <= 1000.0 { "" } else { ", **missed**" };
        println!("| {name}{verdict} | {:.2} | {:.0} |", cost.seconds, cost.megabytes);
    }
}
