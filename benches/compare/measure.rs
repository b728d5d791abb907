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
        }
    }

    /// A child's peak memory starts at its parent's, so a small process of ours is the parent.
    pub fn run(&self) -> Cost {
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
pub fn medians<const N: usize>(jobs: [Job; N], rounds: usize) -> [Cost; N] {
    let runs: Vec<[Cost; N]> =
        (0..=rounds).map(|_| jobs.each_ref().map(Job::run)).skip(1).collect();
    std::array::from_fn(|job| Cost {
        seconds: median(runs.iter().map(|round| round[job].seconds).collect()),
        megabytes: median(runs.iter().map(|round| round[job].megabytes).collect()),
    })
}

pub fn report_target(what: &str, measured: f64, most: f64) {
    println!("| {what} | {measured:.2} | {most} |");
}

pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
