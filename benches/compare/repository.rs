//! A whole repository, beside Biome and oxfmt. `MOTLY_SHIPPED` names a release's binary to measure too.

use std::path::{Path, PathBuf};

use crate::measure::{Job, heading, medians_of};
use crate::{MOTLY, corpus, peers};

/// The arguments for motly, Biome and oxfmt. oxfmt does not lint.
type Commands = (&'static str, &'static str, Option<&'static str>);

const REWRITE: Commands = ("fmt --no-cache", "format --write .", Some("."));
const CHECK: Commands = ("fmt --check --no-cache", "format .", Some("--check ."));
const LINT: Commands = ("lint --no-cache", "lint .", None);

pub fn run(scratch: &Path) {
    let [biome, oxfmt, _] = peers::install();
    let shipped = std::env::var_os("MOTLY_SHIPPED").map(PathBuf::from);
    heading(&[
        "Seconds, and MB",
        "Plain",
        "Shipped",
        "Biome",
        "oxfmt",
        "Plain, to the peer",
        "Shipped, to the peer",
        "Aim, at most",
    ]);
    // Rewriting comes first, and leaves the files formatted.
    for (what, files, (ours, for_biome, for_oxfmt), rounds, (aim, peer)) in [
        ("Rewriting 20,000 files", 20_000, REWRITE, 3, (0.9, "Biome")),
        ("Checking their format", 20_000, CHECK, 5, (0.5, "Biome")),
        ("Linting them", 20_000, LINT, 5, (0.7, "Biome")),
        ("Rewriting 2,000 files", 2_000, REWRITE, 5, (0.9, "Biome")),
        ("Checking their format", 2_000, CHECK, 21, (0.95, "oxfmt")),
    ] {
        let originals = scratch.join(files.to_string());
        if !originals.exists() {
            corpus::write(&originals, files, 6);
        }
        let job = |name: &str, program: &Path, arguments: &str, kind: &str| {
            let original = (ours == REWRITE.0).then(|| originals.join(kind));
            Job { original, ..Job::new(program, arguments, &scratch.join(name)) }
        };
        let jobs = [
            Some(job("plain", Path::new(MOTLY), ours, "motly")),
            shipped.as_ref().map(|program| job("shipped", program, ours, "motly")),
            Some(job("biome", &biome, for_biome, "json")),
            for_oxfmt.map(|arguments| job("oxfmt", &oxfmt, arguments, "json")),
        ];
        let are_run = jobs.each_ref().map(Option::is_some);
        let mut measured =
            medians_of(&Vec::from_iter(jobs.into_iter().flatten()), rounds).into_iter();
        let costs = are_run.map(|is_run| is_run.then(|| measured.next().unwrap()));
        let theirs = costs[if peer == "Biome" { 2 } else { 3 }].unwrap().seconds;
        let cells = costs
            .iter()
            .map(|cost| cost.map(|it| format!("{:.2}, {:.0}", it.seconds, it.megabytes)));
        let ratios =
            costs[..2].iter().map(|cost| cost.map(|it| format!("{:.2}", it.seconds / theirs)));
        let cells = Vec::from_iter(cells.chain(ratios).map(Option::unwrap_or_default));
        println!("| {what} | {} | {aim} of {peer} |", cells.join(" | "));
    }
}
