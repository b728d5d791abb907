//! What a write keeps.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::harness::sandbox::{MOTLY, Run, Sandbox};

#[test]
fn the_mode_symlinks_and_hard_links_survive() {
    let sandbox =
        Sandbox::with(&[("real/a.txt", "a=1"), ("b.motly", "b   =   2"), ("c.motly", "c=3")]);
    symlink("real/a.txt", sandbox.path("a.motly")).unwrap();
    fs::hard_link(sandbox.path("b.motly"), sandbox.path("twin.motly")).unwrap();
    fs::set_permissions(sandbox.path("c.motly"), Permissions::from_mode(0o751)).unwrap();
    sandbox.run("fmt").exits(0).says("3 files reformatted");
    assert!(sandbox.path("a.motly").is_symlink());
    assert_eq!([sandbox.read("real/a.txt"), sandbox.read("twin.motly")], ["a = 1\n", "b = 2\n"]);
    assert_eq!(sandbox.path("b.motly").metadata().unwrap().nlink(), 2);
    assert_eq!(sandbox.path("c.motly").metadata().unwrap().mode() & 0o777, 0o751);
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 5);
}

#[test]
fn an_unchanged_file_is_not_touched() {
    let sandbox = Sandbox::with(&[("a.motly", "a = 1\n")]);
    let stamp = || {
        sandbox
            .path("a.motly")
            .metadata()
            .map(|file| (file.ino(), file.mtime_nsec(), file.ctime_nsec()))
            .unwrap()
    };
    let before = stamp();
    sandbox.run("fmt").exits(0);
    sandbox.run("lint --fix").exits(0);
    assert_eq!(stamp(), before);
}

#[test]
fn a_read_only_file_is_reported() {
    let sandbox = Sandbox::with(&[("a.motly", "a=1")]);
    fs::set_permissions(sandbox.path("a.motly"), Permissions::from_mode(0o444)).unwrap();
    sandbox.run("fmt").exits(2).says("read-only");
    assert_eq!(sandbox.read("a.motly"), "a=1");
}

fn many_messy_files(count: usize) -> (Sandbox, String, String) {
    let sandbox = Sandbox::with(&[]);
    let (old, new) = ("key=1\n".repeat(300), "key = 1\n".repeat(300));
    (0..count).for_each(|index| sandbox.write(format!("{index}.motly"), &old));
    (sandbox, old, new)
}

#[test]
fn a_killed_run_leaves_each_file_old_or_new() {
    let (sandbox, old, new) = many_messy_files(120);
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..10 {
        let mut run = sandbox.command("fmt").spawn().unwrap();
        std::thread::sleep(std::time::Duration::from_micros(rng.u64(..60_000)));
        run.kill().unwrap();
        run.wait().unwrap();
        assert!(
            (0..120).all(|index| [&old, &new].contains(&&sandbox.read(format!("{index}.motly"))))
        );
    }
    sandbox.run("fmt").exits(0);
    sandbox.run("fmt --check").exits(0).says("120 files already formatted");
}

#[test]
fn two_runs_at_once_agree() {
    let (sandbox, _, new) = many_messy_files(60);
    let runs = [sandbox.command("fmt").spawn().unwrap(), sandbox.command("fmt").spawn().unwrap()];
    assert!(runs.into_iter().all(|run| run.wait_with_output().unwrap().status.success()));
    assert!((0..60).all(|index| sandbox.read(format!("{index}.motly")) == new));
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 60);
}

#[test]
fn a_failure_in_a_batch_stays_with_its_file() {
    for command in ["fmt", "lint --unsafe-fixes"] {
        let sandbox = Sandbox::with(&[]);
        let old = "a=true\n";
        (0..400).for_each(|index| sandbox.write(format!("{index}.motly"), old));
        let set_mode = |name: &str, mode| {
            fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(mode)).unwrap()
        };
        set_mode("7.motly", 0o444);
        set_mode("8.motly", 0o600);
        fs::hard_link(sandbox.path("9.motly"), sandbox.path("twin.motly")).unwrap();
        sandbox
            .run(command)
            .exits(2)
            .says("7.motly: cannot write: the file is read-only")
            .says("1 failed");
        let unchanged = (0..400).filter(|index| sandbox.read(format!("{index}.motly")) == old);
        assert_eq!(Vec::from_iter(unchanged), [7]);
        assert_eq!(sandbox.read("twin.motly"), sandbox.read("0.motly"));
        assert_eq!(sandbox.path("8.motly").metadata().unwrap().permissions().mode() & 0o777, 0o600);
        assert_eq!(sandbox.path("").read_dir().unwrap().count(), 401);
    }
}

#[test]
fn a_disk_that_fills_up_loses_nothing() {
    // A file size limit fails a write part-way, as a full disk does. It is 4 or 8 KiB, by shell.

    let sandbox = Sandbox::with(&[("motly-config.motly", "format.indent = 16\n")]);
    let old = format!("x{{{}}}", "a=1,".repeat(950));
    ["plain.motly", "linked.motly"].iter().for_each(|name| sandbox.write(name, &old));
    fs::hard_link(sandbox.path("linked.motly"), sandbox.path("twin")).unwrap();
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", "trap '' XFSZ; ulimit -f 8; exec \"$0\" fmt --no-cache", MOTLY])
        .current_dir(sandbox.path(""));
    Run::of(&mut shell, "")
        .exits(2)
        .says("plain.motly: cannot write, and the file is unchanged")
        .says("linked.motly: cannot write, and the file is unchanged");
    assert!(sandbox.read("plain.motly") == old && sandbox.read("twin") == old);
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 4);
}

#[test]
fn a_read_only_folder_is_reported() {
    let sandbox = Sandbox::with(&[("locked/a.motly", "a=1")]);
    sandbox.set_mode("locked", 0o555);
    Run::of(&mut sandbox.script("motly fmt"), "")
        .exits(2)
        .says("cannot write, and the file is unchanged: permission denied");
    assert_eq!(sandbox.read("locked/a.motly"), "a=1");
    sandbox.set_mode("locked", 0o755);
}

#[test]
fn loops_dangling_links_and_fifos_are_passed_over_or_named() {
    let sandbox = Sandbox::with(&[("sub/a.motly", "a=1")]);
    for (target, name) in
        [("..", "sub/up"), ("loop.motly", "loop.motly"), ("gone", "dangling.motly")]
    {
        symlink(target, sandbox.path(name)).unwrap();
    }
    assert!(
        std::process::Command::new("mkfifo")
            .arg(sandbox.path("x.motly"))
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(sandbox.run("fmt").exits(0).stderr, "1 file reformatted\n");
    sandbox
        .run("fmt x.motly loop.motly dangling.motly")
        .exits(2)
        .says("a FIFO")
        .says("symbolic links")
        .says("a link to nothing");
}

#[cfg(target_os = "linux")]
#[test]
fn names_need_not_be_utf8() {
    use std::os::unix::ffi::OsStrExt;
    let sandbox = Sandbox::with(&[]);
    let names = [b"caf\xe9.motly", b"caf\xe8.motly"].map(|name| std::ffi::OsStr::from_bytes(name));
    names.iter().for_each(|name| sandbox.write(name, "a=1"));
    sandbox.run("fmt --diff").exits(1).says("--- \"a/caf\\351.motly\"");
    sandbox.run("fmt").exits(0).says("2 files reformatted");
    assert_eq!(sandbox.read(names[0]), "a = 1\n");
}

#[test]
fn an_interrupt_leaves_no_temporary_file() {
    // `nohup` has its command ignore HUP, and a script has those in its background ignore INT.
    for (ignored, signal) in [
        ("USR1", "INT"),
        ("USR1", "TERM"),
        ("USR1", "HUP"),
        ("HUP", "TERM"),
        ("INT", "TERM"),
        ("HUP", "HUP"),
    ] {
        let (sandbox, old, new) = many_messy_files(200);
        let names = || sandbox.path("").read_dir().unwrap().count();
        let mut run = std::process::Command::new("sh")
            .args(["-c", &format!("trap '' {ignored}; exec \"$0\" fmt --quiet --no-cache"), MOTLY])
            .current_dir(sandbox.path(""))
            .spawn()
            .unwrap();
        let send = |signal: &str, id: u32| {
            std::process::Command::new("sh")
                .args(["-c", &format!("kill -{signal} {id}")])
                .status()
                .unwrap()
        };
        // Freeze the run at a moment when it has a temporary file, so that the signal meets one.
        while run.try_wait().unwrap().is_none() {
            send("STOP", run.id());
            let is_writing = names() > 200;
            if is_writing {
                send(signal, run.id());
            }
            send("CONT", run.id());
            if is_writing {
                break;
            }
        }
        let status = run.wait().unwrap();
        assert!(status.success() || ignored != signal);
        assert_eq!(names(), 200, "{signal}, with {ignored} ignored");
        assert!(
            (0..200).all(|index| [&old, &new].contains(&&sandbox.read(format!("{index}.motly"))))
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_bind_mounted_file_is_written_in_place() {
    let sandbox = Sandbox::with(&[("conf/a.motly", ""), ("host.txt", "")]);
    let in_private_namespace = |script: &str| {
        let mut command = std::process::Command::new("unshare");
        command.args(["-rm", "sh", "-c", script, MOTLY]).current_dir(sandbox.path("")).output()
    };
    let mount = "mount --bind host.txt conf/a.motly";
    if !in_private_namespace(mount).is_ok_and(|output| output.status.success()) {
        return eprintln!("skipped: this system allows no private mounts");
    }
    for folder in ["true", "mount --bind conf conf && mount -o remount,bind,ro conf"] {
        sandbox.write("host.txt", "a   =   1");
        let output =
            in_private_namespace(&format!("{folder} && {mount} && \"$0\" fmt --no-cache")).unwrap();
        assert!(output.status.success(), "{output:?}");
        assert_eq!(sandbox.read("host.txt"), "a = 1\n");
        assert_eq!(sandbox.path("conf").read_dir().unwrap().count(), 1);
    }
}
