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

    #[expect(clippy::zombie_processes, reason = "`wait4` reaps the child")]
    pub fn run(&self) -> Cost {
        let mut command = Command::new(&self.program);
        command
            .args(self.arguments.split_whitespace())
            .current_dir(&self.folder)
            .env("MOTLY_CACHE_DIR", self.folder.join("../cache"));
        let start = Instant::now();
        let usage = command
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
            .wait4()
            .unwrap();
        let seconds = start.elapsed().as_secs_f64();
        assert_eq!(usage.status.code(), Some(self.exit_code), "{command:?}");
        Cost { seconds, megabytes: usage.rusage.maxrss as f64 / 1e6 }
    }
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
    println!(
        "| {what} | {measured:.2} | {most} | {} |",
        if measured <= most { "met" } else { "**missed**" }
    );
}

pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
