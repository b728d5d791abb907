//! What a write keeps.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::sandbox::Sandbox;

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
