//! Each language beside MOTLY, and the memory for one large file of small blocks.

use std::path::Path;

use crate::measure::{Cost, Job, heading, medians, medians_of, report_target};
use crate::{MOTLY, corpus};

const FILES: usize = 2000;
const FILE_BYTES: usize = 4000;
const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/samples");

/// Each file repeats the language's sample, with `_0` in its names counting up.
fn write_files(folder: &Path, language: &str) {
    let sample = std::fs::read_to_string(format!("{SAMPLES}/sample.{language}")).unwrap();
    let copies = 0..FILE_BYTES.div_ceil(sample.len());
    let text = String::from_iter(copies.map(|copy| sample.replace("_0", &format!("_{copy}"))));
    std::fs::create_dir(folder).unwrap();
    std::fs::copy(format!("{SAMPLES}/motly-config.motly"), folder.join("motly-config.motly"))
        .unwrap();
    (0..FILES).for_each(|index| {
        std::fs::write(folder.join(format!("{index}.{language}")), &text).unwrap()
    });
}

pub fn run(scratch: &Path) {
    let languages = ["motly", "malloy", "lacl", "moon", "motion", "meld"];
    corpus::write(scratch, FILES, 6);
    languages[1..].iter().for_each(|language| write_files(&scratch.join(language), language));
    let job = |language: &str, arguments: &str| {
        Job::new(Path::new(MOTLY), arguments, &scratch.join(language))
    };
    languages.iter().for_each(|language| _ = job(language, "fmt --no-cache").run());
    let jobs = languages
        .map(|it| [job(it, "fmt --check --no-cache"), job(it, "lint --deny-warnings --no-cache")]);
    let costs = medians_of(jobs.as_flattened(), 5);
    let per_byte =
        |language: &str, cost: Cost| cost.seconds / corpus::bytes_in(&scratch.join(language));
    heading(&["Time for a byte, to MOTLY's", "fmt", "lint"]);
    for (language, own) in languages.into_iter().zip(costs.chunks(2)).skip(1) {
        let ratio =
            |command: usize| per_byte(language, own[command]) / per_byte("motly", costs[command]);
        // Malloy is not formatted.
        let fmt = if language == "malloy" { String::new() } else { format!("{:.2}", ratio(0)) };
        println!("| `.{language}` | {fmt} | {:.2} |", ratio(1));
    }
}

pub fn memory(scratch: &Path) {
    let text =
        String::from_iter((0..925_000).map(|index| format!("k{index} {{ a = 1  b = x }}\n")));
    std::fs::write(scratch.join("blocks.motly"), &text).unwrap();
    let [lint] = medians([Job::new(Path::new(MOTLY), "lint --no-cache", scratch)], 1);
    heading(&[
        &format!("{:.0} MB of small blocks", text.len() as f64 / 1e6),
        "Measured",
        "Aim, at most",
    ]);
    report_target("Megabytes to lint it", lint.megabytes, 500.0);
}
