//! What an interrupted or killed run leaves, and what later runs do about it.

use std::process::{Child, Command};
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

use crate::harness::sandbox::{MOTLY, Sandbox};

const FILES: usize = 200;

pub fn many_messy_files(count: usize) -> (Sandbox, String, String) {
    let sandbox = Sandbox::with(&[]);
    let (old, new) = ("key=1\n".repeat(300), "key = 1\n".repeat(300));
    (0..count).for_each(|index| sandbox.write(format!("{index}.motly"), &old));
    (sandbox, old, new)
}

/// Has children start with no signal ignored, even if the tests run under `nohup` or in a script's
/// background. A child inherits an ignored signal, but gets the default for one with a handler.
pub fn reset_signals() {
    static UNREAD: AtomicBool = AtomicBool::new(false);
    for signal in [SIGHUP, SIGINT, SIGTERM, SIGXFSZ] {
        let probe = format!("ulimit -c 0; kill -{signal} $$");
        if Command::new("sh").args(["-c", &probe]).status().unwrap().success() {
            signal_hook::flag::register(signal, &UNREAD).unwrap();
        }
    }
}

fn send(signal: &str, run: &Child) {
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", run.id())]).status().unwrap();
}

fn extra_files(sandbox: &Sandbox) -> usize {
    sandbox.path("").read_dir().unwrap().count() - FILES
}

/// A run of `fmt`, stopped at a moment when it has a temporary file. A run that is too quick to be
/// caught is started again.
fn stopped_while_writing(ignored: &str) -> (Sandbox, Child) {
    reset_signals();
    let script = format!("trap '' {ignored}; exec \"$0\" fmt --quiet --no-cache");
    for _ in 0..100 {
        let (sandbox, _, _) = many_messy_files(FILES);
        let mut shell = Command::new("sh");
        let mut run =
            shell.args(["-c", &script, MOTLY]).current_dir(sandbox.path("")).spawn().unwrap();
        while run.try_wait().unwrap().is_none() {
            send("STOP", &run);
            // Its threads take a moment to stop.
            std::thread::sleep(std::time::Duration::from_millis(5));
            if extra_files(&sandbox) > 1 {
                return (sandbox, run);
            }
            send("CONT", &run);
        }
    }
    panic!("no run was caught with a temporary file");
}

fn assert_each_is_whole(sandbox: &Sandbox) {
    let (_, old, new) = many_messy_files(0);
    assert!(
        (0..FILES).all(|index| [&old, &new].contains(&&sandbox.read(format!("{index}.motly"))))
    );
}

#[test]
fn each_interrupt_leaves_no_temporary_file_unless_it_is_ignored() {
    // `nohup` has its command ignore HUP, and a script has those in its background ignore INT.
    for ignored in ["USR1", "HUP", "INT", "TERM"] {
        for signal in ["HUP", "INT", "TERM"] {
            let (sandbox, mut run) = stopped_while_writing(ignored);
            send(signal, &run);
            send("CONT", &run);
            let expected = if signal == ignored { 0 } else { 130 };
            let outcome = (run.wait().unwrap().code(), extra_files(&sandbox));
            assert_eq!(outcome, (Some(expected), 0), "{signal}, with {ignored} ignored");
            assert_each_is_whole(&sandbox);
        }
    }
}

#[test]
fn a_killed_run_leaves_each_file_old_or_new() {
    let (sandbox, _, _) = many_messy_files(FILES);
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..10 {
        let mut run = sandbox.command("fmt").spawn().unwrap();
        std::thread::sleep(std::time::Duration::from_micros(rng.u64(..60_000)));
        run.kill().unwrap();
        run.wait().unwrap();
        assert_each_is_whole(&sandbox);
    }
    sandbox.run("fmt").exits(0);
    sandbox.run("fmt --check").exits(0).says("200 files already formatted");
}

#[test]
fn a_run_that_writes_removes_what_a_killed_one_left() {
    for command in ["fmt", "fmt 0.motly", "lint --unsafe-fixes --select accidental-flag"] {
        let (sandbox, mut run) = stopped_while_writing("USR1");
        run.kill().unwrap();
        run.wait().unwrap();
        let left = extra_files(&sandbox);
        assert!((1..=100).contains(&left), "{left}");

        sandbox.run("fmt --check").exits(1);
        assert_eq!(extra_files(&sandbox), left);
        sandbox.run(command).exits(0);
        assert_eq!(extra_files(&sandbox), 0, "{command}");
    }
}

#[test]
fn the_files_of_a_live_run_are_left_to_it() {
    let (sandbox, mut run) = stopped_while_writing("USR1");
    sandbox.run("fmt").exits(0);
    send("CONT", &run);
    assert!(run.wait().unwrap().success());
    assert_eq!(extra_files(&sandbox), 0);
    assert_each_is_whole(&sandbox);
}

#[test]
fn a_backup_is_reported_and_lookalikes_are_left() {
    let backups = ["sub/.motly-a.motly-x7Kq2b.bak", "sub/.motly-x7Kq2b.bak"];
    let others = ["sub/.motly-config.tmp", "sub/.motly-0123456789ab01234567.tmp"];
    let sandbox = Sandbox::with(&[("sub/a.motly", "a = 1\n"), (".gitignore", "*.bak\n")]);
    backups.iter().chain(&others).for_each(|name| sandbox.write(name, "a=1"));
    for command in ["fmt", "fmt --check", "lint", "fmt sub/a.motly"] {
        let run = sandbox.run(command);
        for backup in backups {
            let warning = format!("warning: {backup} is a backup from a run that did not finish");
            assert_eq!(run.stderr.matches(&warning).count(), 1, "{command}: {}", run.stderr);
        }
        run.exits(0);
    }
    assert!(backups.iter().chain(&others).all(|name| sandbox.read(name) == "a=1"));
}
