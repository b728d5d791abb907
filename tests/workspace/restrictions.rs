//! Runs under the permissions and limits that a system sets.

use std::os::unix::fs::symlink;

use crate::harness::sandbox::{Run, Sandbox};

#[test]
fn a_settings_file_that_cannot_be_opened_stops_the_run() {
    let sandbox = Sandbox::with(&[("a.motly", "a=1"), ("sub/b.motly", "b=1")]);
    for name in [".motlyignore", "sub/.motlyignore", ".editorconfig", ".gitignore"] {
        sandbox.write(name, "*.motly\n");
        sandbox.set_mode(name, 0);
        Run::of(&mut sandbox.script("motly fmt"), "")
            .exits(2)
            .says(&format!("{name}: permission denied"));
        std::fs::remove_file(sandbox.path(name)).unwrap();
    }
    for name in [".motlyignore", ".editorconfig", "motly-config.motly"] {
        symlink("gone", sandbox.path(name)).unwrap();
        sandbox.run("fmt a.motly").exits(2).says(&format!("{name}: it is a link to nothing"));
        std::fs::remove_file(sandbox.path(name)).unwrap();
    }
    assert_eq!([sandbox.read("a.motly"), sandbox.read("sub/b.motly")], ["a=1", "b=1"]);

    sandbox.write("package.json", "{}");
    sandbox.set_mode("package.json", 0);
    Run::of(&mut sandbox.script("motly lint"), "")
        .exits(0)
        .says("warning: package.json: permission denied, so it does not set the target");
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_works_with_as_few_threads_as_it_gets() {
    let sandbox = Sandbox::with(&[
        (
            "motly-config.motly",
            "stacks.all {\n  layers = [\"base.motly\"]\n  each = \"*/*.motly\"\n}\n",
        ),
        ("base.motly", "a = 1\n"),
    ]);
    for limit in [1, 2, 3, 4, 7, 12] {
        (0..40).for_each(|index| sandbox.write(format!("{}/{index}.motly", index % 4), "b=true"));
        let limited = format!("MOTLY_THREADS=16 timeout 60 prlimit --nproc={limit} motly");
        let run = |arguments| Run::of(&mut sandbox.script(&format!("{limited} {arguments}")), "");
        run("fmt --no-cache").exits(0).says("40 files reformatted");
        run("lint").says("42 files checked: 40 ");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn one_setting_bounds_the_threads_that_work() {
    // The main thread, and the one that waits for a signal.
    const WAITING: usize = 2;
    let large = String::from_iter((0..40_000).map(|index| format!("k{index}=1\n")));
    for (setting, most) in [(1, WAITING + 1), (3, WAITING + 1 + 3)] {
        let sandbox = Sandbox::with(&[("large.motly", &large)]);
        (0..200).for_each(|index| sandbox.write(format!("{index}.motly"), "b=1"));
        let mut command = sandbox.command("fmt");
        let mut run = command.env("MOTLY_THREADS", setting.to_string()).spawn().unwrap();
        let mut peak = 0;
        while run.try_wait().unwrap().is_none() {
            let threads = std::fs::read_dir(format!("/proc/{}/task", run.id())).unwrap();
            peak = peak.max(threads.count());
        }
        assert!((setting..=most).contains(&peak), "{peak} threads under {setting}");
    }
    let mut command = Sandbox::with(&[]).command("rule");
    Run::of(command.current_dir("/").env("MOTLY_THREADS", "0"), "").exits(2).says("MOTLY_THREADS");
}

#[test]
fn what_a_stack_s_pattern_cannot_read_gets_a_warning() {
    let stack = "stacks.t { layers = [\"base.motly\"]  each = \"t/*/*.motly\" }";
    let sandbox = Sandbox::with(&[("motly-config.motly", stack), ("base.motly", "")]);
    ["t/a/a.motly", "t/b/b.motly", "t/notes.txt"].iter().for_each(|name| sandbox.write(name, ""));
    symlink("gone", sandbox.path("t/a/link.motly")).unwrap();
    sandbox.set_mode("t/b", 0o311);
    let run = Run::of(&mut sandbox.script("motly lint base.motly"), "")
        .exits(0)
        .says("t/b: permission denied, so a stack's pattern skips it")
        .says("t/a/link.motly: no such file");
    assert_eq!(run.stderr.matches("warning").count(), 2, "{}", run.stderr);
    sandbox.set_mode("t/b", 0o755);
}
