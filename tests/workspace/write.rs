//! What a write keeps.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use super::interruptions::{many_messy_files, reset_signals};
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
    reset_signals();
    let sandbox = Sandbox::with(&[("motly-config.motly", "format.indent = 16\n")]);
    let old = format!("x{{{}}}", "a=1,".repeat(950));
    ["plain.motly", "linked.motly"].iter().for_each(|name| sandbox.write(name, &old));
    fs::hard_link(sandbox.path("linked.motly"), sandbox.path("twin")).unwrap();
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", "ulimit -f 8; exec \"$0\" fmt --no-cache", MOTLY])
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

/// An access control list as Linux stores it: `user::rw-, user:12345:rw-, group::r--, mask::rw-, other::---`.
#[cfg(target_os = "linux")]
fn access_list() -> Vec<u8> {
    let entries = [
        (0x01, 6, u32::MAX),
        (0x02, 6, 12345),
        (0x04, 4, u32::MAX),
        (0x10, 6, u32::MAX),
        (0x20, 0, u32::MAX),
    ];
    let mut bytes = 2_u32.to_le_bytes().to_vec();
    for (tag, permissions, id) in entries {
        bytes.extend([u16::to_le_bytes(tag), u16::to_le_bytes(permissions)].concat());
        bytes.extend(u32::to_le_bytes(id));
    }
    bytes
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_keeps_exactly_its_own_access_list() {
    const ACCESS: &str = "system.posix_acl_access";
    let sandbox = Sandbox::with(&[("private.motly", "a=1"), ("shared.motly", "a=1")]);
    sandbox.set_mode("private.motly", 0o640);
    if xattr::set(sandbox.path(""), "system.posix_acl_default", &access_list()).is_err() {
        return eprintln!("skipped: this file system has no access control lists");
    }
    xattr::set(sandbox.path("shared.motly"), ACCESS, &access_list()).unwrap();
    sandbox.run("fmt").exits(0).says("2 files reformatted");
    let access = |name| {
        let path = sandbox.path(name);
        (path.metadata().unwrap().mode() & 0o777, xattr::get(path, ACCESS).unwrap())
    };
    assert_eq!(access("private.motly"), (0o640, None));
    assert_eq!(access("shared.motly"), (0o660, Some(access_list())));
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_keeps_the_flags_that_chattr_sets() {
    use rustix::fs::{IFlags, ioctl_getflags, ioctl_setflags};
    let sandbox = Sandbox::with(&[("a.motly", "a=1")]);
    let file = || fs::File::open(sandbox.path("a.motly")).unwrap();
    if ioctl_getflags(file()).and_then(|own| ioctl_setflags(file(), own | IFlags::NODUMP)).is_err()
    {
        return eprintln!("skipped: this file system has no flags");
    }
    sandbox.run("fmt").exits(0).says("1 file reformatted");
    assert!(ioctl_getflags(file()).unwrap().contains(IFlags::NODUMP));
}

#[test]
fn a_low_limit_on_open_files_fails_no_write() {
    let (sandbox, _, _) = many_messy_files(200);
    Run::of(&mut sandbox.script("ulimit -n 24; MOTLY_THREADS=2 motly fmt"), "")
        .exits(0)
        .says("200 files reformatted");
}
