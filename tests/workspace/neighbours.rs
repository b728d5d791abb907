//! What other tools own never stops a run.

use crate::harness::sandbox::Sandbox;

#[test]
fn an_editorconfig_counts_as_far_as_it_can_be_read() {
    let odd_lines: [&[u8]; 5] =
        [b"ij_visual_guides =", b"# caf\xe9", b"stray words", b"= 1", b"[]"];
    for odd in odd_lines {
        let text =
            [b"\xef\xbb\xbf[*]\n", odd, b"\n[*.motly]\nindent_size = 3\n[*.py\nindent_size = 7\n"]
                .concat();
        let run = Sandbox::holding(&[(".editorconfig", text)])
            .pipe("fmt --stdin-filename a.motly", "a {\nb\n}");
        assert_eq!(run.exits(0).stdout, "a {\n   b\n}\n");
    }
}

#[test]
fn editorconfigs_add_up_to_their_root() {
    let sandbox = Sandbox::with(&[
        (".editorconfig", "[*]\nindent_size = 3\n"),
        ("more/.editorconfig", "[/a.motly]\nend_of_line = crlf\n"),
        ("own/.editorconfig", "root = true\n"),
    ]);
    let format =
        |name: &str| sandbox.pipe(&format!("fmt --stdin-filename {name}"), "a {\nb\n}").stdout;
    assert_eq!(format("more/a.motly"), "a {\r\n   b\r\n}\r\n");
    assert_eq!(format("own/a.motly"), "a {\n  b\n}\n");
}

#[test]
fn a_bad_line_in_a_gitignore_is_passed_over() {
    let sandbox = Sandbox::with(&[("conf/a.motly", "a"), ("conf/built.motly", "a a")]);
    for text in [&b"bin\\\nbuilt.*\n"[..], b"[z-a]\nbin\\\nbuilt.*\n", b"built.*\n# caf\xe9\n"] {
        sandbox.write(".gitignore", text);
        sandbox.run("lint conf").exits(0).says("1 file checked");
        sandbox.run("lint").exits(0).says("1 file checked");
    }
}

#[test]
fn a_broken_configuration_that_is_excluded_counts_as_absent() {
    for (name, text) in [
        ("motly-config.motly", "exclude = [\"bad/motly-config.motly\"]"),
        ("motly-config.motly", "exclude = [\"bad/*\"]"),
        (".motlyignore", "motly-config.motly"),
        ("bad/.motlyignore", "motly-config.motly"),
    ] {
        let sandbox = Sandbox::with(&[("bad/motly-config.motly", "a = {"), ("bad/a.motly", "a")]);
        sandbox.run("lint").exits(2);
        sandbox.write(name, text);
        sandbox.run("lint").exits(0);
        sandbox.run("lint bad/motly-config.motly").exits(0).says("1 excluded");
    }
}

#[test]
fn python_environments_are_not_walked() {
    let sandbox = Sandbox::with(&[
        ("env/pyvenv.cfg", ""),
        ("env/lib/a.motly", "a a"),
        (".tox/a.motly", "a a"),
    ]);
    sandbox.run("lint").exits(0).says("No files");
    sandbox.run("lint env").exits(1);
}

#[test]
fn the_attribute_files_of_macos_are_not_walked() {
    let sandbox = Sandbox::with(&[("a.motly", "a\n")]);
    sandbox.write("._a.motly", b"\0\x05\x16\x07Mac OS X \xff\xb0");
    sandbox.run("lint").exits(0).says("1 file checked");
}
