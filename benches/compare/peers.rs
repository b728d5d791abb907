//! motly beside Biome, oxfmt and taplo, and beside a bare parse with its own grammar.

use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;

use crate::measure::{Cost, Job, copy_folder, heading, medians, report_target};
use crate::{MOTLY, corpus};

const NPM_PACKAGES: [&str; 2] = ["@biomejs/biome@2.6.11", "oxfmt@0.83.0"];
const PYPI_PACKAGE: &str = "taplo==0.9.3";
const BIOME_SIZE_LIMIT: &str = "--files-max-size=100000000";

/// Reads and parses every file on all cores, and nothing more.
pub fn bare_parse() {
    let files: Vec<PathBuf> = ignore::Walk::new(".")
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension().is_some())
        .collect();
    let grammar = tree_sitter::Language::new(tree_sitter_motly::LANGUAGE);
    let new_parser = || {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&grammar).unwrap();
        parser
    };
    files.par_iter().for_each_init(new_parser, |parser, file| {
        assert!(!parser.parse(std::fs::read(file).unwrap(), None).unwrap().root_node().has_error())
    });
}

/// The paths of Biome's own binary (not its Node launcher), oxfmt and taplo.
pub fn install() -> [PathBuf; 3] {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("package.json"), "{}").unwrap();
    let run = |program: &Path, arguments: &[&str]| {
        assert!(
            Command::new(program).args(arguments).current_dir(&folder).status().unwrap().success()
        )
    };
    run(Path::new("npm"), &[&["install", "--silent"], &NPM_PACKAGES[..]].concat());
    run(Path::new("python3"), &["-m", "venv", "python"]);
    run(&folder.join("python/bin/pip"), &["install", "--quiet", PYPI_PACKAGE]);
    let builds = folder
        .join("node_modules/@biomejs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path().join("biome"));
    let biome = builds
        .filter(|binary| binary.is_file())
        .min_by_key(|binary| binary.as_os_str().len())
        .unwrap();
    [biome, folder.join("node_modules/.bin/oxfmt"), folder.join("python/bin/taplo")]
}

fn measure(
    scratch: &Path,
    [biome, oxfmt, taplo]: &[PathBuf; 3],
    (files, deployments, rounds): (usize, usize, usize),
) -> [Cost; 9] {
    let folder = scratch.join(format!("{files}x{deployments}"));
    corpus::write(&folder, files, deployments);
    let [ours, json, toml, oxfmt_json] =
        ["motly", "json", "toml", "oxfmt"].map(|name| folder.join(name));
    copy_folder(&json, &oxfmt_json);
    let (motly, this) = (Path::new(MOTLY), std::env::current_exe().unwrap());
    Job::new(motly, "fmt --no-cache", &ours).run();
    Job::new(biome, &format!("format --write {BIOME_SIZE_LIMIT} ."), &json).run();
    Job::new(oxfmt, ".", &oxfmt_json).run();
    Job::new(taplo, "fmt", &toml).run();
    // One file is named, as pre-commit does. Many are found by a walk.
    let job = |program: &Path, arguments: &str, folder: &Path, extension: &str| {
        let path = if files == 1 { format!("group_0/0.{extension}") } else { ".".to_owned() };
        Job::new(program, &format!("{arguments} {path}"), folder)
    };
    let jobs = [
        job(motly, "fmt --check --no-cache", &ours, "motly"),
        job(motly, "lint --no-cache", &ours, "motly"),
        job(motly, "fmt --check", &ours, "motly"),
        job(motly, "lint", &ours, "motly"),
        Job::new(&this, "bare-parse", &ours),
        job(biome, &format!("format {BIOME_SIZE_LIMIT}"), &json, "json"),
        job(biome, &format!("lint {BIOME_SIZE_LIMIT}"), &json, "json"),
        job(oxfmt, "--check", &oxfmt_json, "json"),
        // taplo finds its files when given no path.
        Job::new(
            taplo,
            if files == 1 { "fmt --check group_0/0.toml" } else { "fmt --check" },
            &toml,
        ),
    ];
    let costs = medians(jobs, rounds);
    println!(
        "| {files} × {:.1} KB | {} |",
        corpus::bytes_in(&ours) / 1e3 / files as f64,
        costs
            .iter()
            .map(|cost| format!("{:.4}", cost.seconds))
            .collect::<Vec<String>>()
            .join(" | ")
    );
    costs
}

pub fn run(scratch: &Path) {
    let peers = install();
    heading(&[
        "Seconds",
        "fmt",
        "lint",
        "fmt, cached",
        "lint, cached",
        "bare parse",
        "Biome format",
        "Biome lint",
        "oxfmt",
        "taplo",
    ]);
    let [many, large, small] =
        [(2000, 6, 15), (1, 7200, 3), (1, 6, 41)].map(|shape| measure(scratch, &peers, shape));
    heading(&["Ratio", "Measured", "Aim, at most"]);
    let [fmt, lint, cached_fmt, cached_lint, bare, biome_format, _biome_lint, oxfmt, taplo] =
        std::array::from_fn(|column| column);
    for (what, costs, ours, theirs, most) in [
        ("Many files: fmt to the bare parse", many, fmt, bare, 1.4),
        ("Many files: lint to the bare parse", many, lint, bare, 1.4),
        ("Many files: cached fmt to oxfmt", many, cached_fmt, oxfmt, 0.2),
        ("Many files: cached lint to oxfmt", many, cached_lint, oxfmt, 0.2),
        ("Small file: fmt to taplo", small, fmt, taplo, 1.0),
        ("Small file: lint to taplo", small, lint, taplo, 1.0),
        ("Large file: fmt to Biome format", large, fmt, biome_format, 1.2),
        ("Large file: lint to Biome format", large, lint, biome_format, 1.2),
        ("Large file: fmt to oxfmt", large, fmt, oxfmt, 1.0),
    ] {
        report_target(what, costs[ours].seconds / costs[theirs].seconds, most);
    }
    for (name, ours) in [("fmt", large[fmt].megabytes), ("lint", large[lint].megabytes)] {
        let theirs = large[biome_format].megabytes;
        report_target(
            &format!("Large file: memory of {name} to Biome's ({ours:.0} and {theirs:.0} MB)"),
            ours / theirs,
            1.0,
        );
    }
}
