//! Times whole processes, and holds the results against their targets.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

pub struct Job {
    pub program: PathBuf,
    pub arguments: String,
    pub folder: PathBuf,
    pub exit_code: i32,
    /// Before each run, the folder is made a copy of this one.
    pub original: Option<PathBuf>,
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

impl Job {
    pub fn new(program: &Path, arguments: &str, folder: &Path) -> Self {
        Self {
            program: program.to_owned(),
            arguments: arguments.to_owned(),
            folder: folder.to_owned(),
            exit_code: 0,
            original: None,
        }
    }

    /// A child's peak memory starts at its parent's, so a small process of ours is the parent.
    pub fn run(&self) -> Cost {
        if let Some(original) = &self.original {
            copy_folder(original, &self.folder);
        }
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.arg("measure").arg(&self.program).args(self.arguments.split_whitespace());
        let output = command
            .current_dir(&self.folder)
            .env("MOTLY_CACHE_DIR", self.folder.join("../cache"))
            .output()
            .unwrap();
        let (code, seconds, megabytes): (Option<i32>, f64, f64) =
            serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(code, Some(self.exit_code), "{command:?}");
        Cost { seconds, megabytes }
    }
}

/// The copy is on disk, so that no later flush pays for it.
pub fn copy_folder(from: &Path, to: &Path) {
    if to.exists() {
        std::fs::remove_dir_all(to).unwrap();
    }
    assert!(Command::new("cp").arg("-R").args([from, to]).status().unwrap().success());
    assert!(Command::new("sync").status().unwrap().success());
}

/// Runs a program, and prints its exit code and cost.
pub fn measure_child(program: &str, arguments: &[String]) {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    let start = Instant::now();
    let usage = command.spawn().unwrap().wait4().unwrap();
    println!(
        "{}",
        serde_json::json!([
            usage.status.code(),
            start.elapsed().as_secs_f64(),
            usage.rusage.maxrss as f64 / 1e6
        ])
    );
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The jobs take turns, after one round to warm up, so that drift in the machine hits all alike.
pub fn medians_of(jobs: &[Job], rounds: usize) -> Vec<Cost> {
    let runs: Vec<Vec<Cost>> =
        Vec::from_iter((0..=rounds).map(|_| jobs.iter().map(Job::run).collect())).split_off(1);
    let cost = |job: usize| Cost {
        seconds: median(runs.iter().map(|round| round[job].seconds).collect()),
        megabytes: median(runs.iter().map(|round| round[job].megabytes).collect()),
    };
    (0..jobs.len()).map(cost).collect()
}

pub fn medians<const N: usize>(jobs: [Job; N], rounds: usize) -> [Cost; N] {
    let costs = medians_of(&jobs, rounds);
    std::array::from_fn(|job| costs[job])
}

pub fn report_target(what: &str, measured: f64, most: f64) {
    println!("| {what} | {measured:.2} | {most} |");
}

pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
