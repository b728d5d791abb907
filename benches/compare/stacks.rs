//! A thousand tenants over one large base.

use std::path::Path;
use std::process::Command;

use crate::MOTLY;
use crate::measure::{Job, heading, medians, report_target};

const TENANTS: usize = 1000;
const BASE_BYTES: usize = 200_000;
const SCHEMA: &str = "TYPES.Service.REQUIRED { host = string  port = integer  tags = \"string[]\" }\n\
    REQUIRED.services.ADDITIONAL = Service\n";

pub fn run(scratch: &Path) {
    let folder = scratch.join("project");
    let write = |name: &str, text: &str| std::fs::write(folder.join(name), text).unwrap();
    std::fs::create_dir_all(folder.join("tenants")).unwrap();
    let mut base = "#! url=\"schema.motly\"\n".to_owned();
    for n in 0.. {
        base +=
            &format!("services.s{n} {{ host = \"s{n}.example\"  port = {n}  tags = [a, b] }}\n");
        if base.len() >= BASE_BYTES {
            break;
        }
    }
    write("base.motly", &base);
    write("schema.motly", SCHEMA);
    write(
        "motly-config.motly",
        "stacks.t { layers = [\"base.motly\"]  each = \"tenants/*.motly\" }",
    );
    for n in 0..TENANTS {
        let text =
            format!("services.s{n}.port = 1\n-services.s2000\nservices.own := $services.s{n}\n");
        write(&format!("tenants/{n}.motly"), &text);
    }
    let jobs = [
        "lint --no-cache",
        "lint",
        "lint --no-cache tenants/0.motly",
        "lint --no-cache schema.motly",
    ];
    let jobs = jobs.map(|it| Job::new(Path::new(MOTLY), &format!("{it} --deny-warnings"), &folder));
    let [all, cached, one, start] = medians(jobs, 5);
    heading(&["1,000 tenants over a base of 200 KB", "Measured", "Aim, at most"]);
    report_target("Megabytes", all.megabytes, 500.0);
    let apart = (one.seconds - start.seconds) * TENANTS as f64;
    report_target(
        "Time, to that of parsing and checking each stack apart",
        all.seconds / apart,
        0.25,
    );
    report_target("Time of a second run, to that of the first", cached.seconds / all.seconds, 0.25);
    compare_diff(&folder, &base);
}

/// An edit to the base has every stack evaluated twice.
fn compare_diff(folder: &Path, base: &str) {
    let git = |arguments: &str| {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=a", "-c", "user.email=a@example.com"])
            .args(arguments.split(' '));
        assert!(git.current_dir(folder).status().unwrap().success());
    };
    let write_base = |text: &str| std::fs::write(folder.join("base.motly"), text).unwrap();
    let ratio = || {
        let diff = Job { exit_code: 1, ..Job::new(Path::new(MOTLY), "diff", folder) };
        let [diff, lint] =
            medians([diff, Job::new(Path::new(MOTLY), "lint --no-cache", folder)], 5);
        diff.seconds / lint.seconds
    };
    let edited = base.replace("\"s7.example\"", "\"other.example\"");
    git("init -q");
    git("add -A");
    git("commit -qm base");
    heading(&["`motly diff` on those tenants, after", "Time, to that of `lint --no-cache`"]);
    write_base(&edited);
    println!("| An edit to the base | {:.2} |", ratio());
    write_base(edited.split_once('\n').unwrap().1);
    println!("| The same, where no schema gives lint more to do | {:.2} |", ratio());
    write_base(base);
    std::fs::write(folder.join("tenants/0.motly"), "services.s0.port = 2\n").unwrap();
    println!("| An edit to one tenant | {:.2} |", ratio());
}
