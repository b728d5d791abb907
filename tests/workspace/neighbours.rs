//! The files beside the sources that have a say in a run, most of which other tools own.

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

#[test]
fn settings_files_are_read_in_every_encoding_that_sources_are() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
    };
    type Encode<'e> = &'e dyn Fn(&str) -> Vec<u8>;
    let encodings: [Encode; 5] = [
        &|text| text.replace('\n', "").into(),
        &|text| utf16(text, u16::to_le_bytes),
        &|text| utf16(text, u16::to_be_bytes),
        &|text| format!("\u{feff}{text}").into(),
        &|text| [b"# caf\xe9\r\n", text.as_bytes()].concat(),
    ];
    for encode in encodings {
        let files = ["caf\u{e9}.motly", "built/a.motly", "built/kept.motly", "a.motly"];
        let sandbox = Sandbox::with(&files.map(|name| (name, "a {\nb\n}")));
        sandbox.write(".motlyignore", encode("caf\u{e9}.motly\r\n!kept.motly\r\n"));
        sandbox.write(".gitignore", encode("built/*\r\n"));
        sandbox.write(".editorconfig", encode("[*]\r\nindent_size = 3\r\n"));
        sandbox.run("fmt").exits(0).says("2 files reformatted");
        sandbox.run("fmt caf\u{e9}.motly").exits(0).says("1 excluded");
        let (old, new) = ("a {\nb\n}", "a {\n   b\n}\n");
        assert_eq!(files.map(|name| sandbox.read(name)), [old, old, new, new]);
    }
}

#[test]
fn a_settings_file_that_is_not_text_stops_the_run() {
    let cases: [(&str, &[u8], &str); 5] = [
        (".motlyignore", b"a\0.\0m\0o\0t\0l\0y\0", "UTF-16 without a byte-order mark"),
        (".motlyignore", b"# old\nb\0/\0\r\0\n\0", "line 2, column 2"),
        (".motlyignore", b"caf\xe9.motly\n", "Windows-1252"),
        (".editorconfig", b"[\0*\0]\0\n\0", "UTF-16 without a byte-order mark"),
        (".editorconfig", b"[*]\n[caf\xe9/*]\nindent_size = 3\n", "line 2, column 5"),
    ];
    for (name, bytes, cause) in cases {
        let sandbox = Sandbox::with(&[("sub/a.motly", "a=1")]);
        sandbox.write(name, bytes);
        for command in ["fmt", "fmt sub", "fmt sub/a.motly", "lint --fix", "config sub/a.motly"] {
            sandbox.run(command).exits(2).says(&format!("error: {name}: ")).says(cause);
        }
        assert_eq!(sandbox.read("sub/a.motly"), "a=1");
    }
}

#[test]
fn an_editorconfig_beyond_the_root_is_not_needed() {
    Sandbox::with(&[
        (".editorconfig", "[\0"),
        ("own/.editorconfig", "root = true"),
        ("own/a.motly", "a"),
    ])
    .run("fmt")
    .exits(0);
}

#[test]
fn a_manifest_that_cannot_set_the_target_gets_a_warning() {
    let sandbox = Sandbox::with(&[("a.motly", "a = 3em\n"), ("package.json", "{,}")]);
    assert!(!sandbox.run("lint").stderr.contains("package.json"));
    sandbox.write("package.json", r#"{"dependencies": {"@malloydata/malloy": "*",}}"#);
    sandbox.run("lint").says("warning: package.json: it is not valid JSON");
    sandbox.write(
        "package.json",
        b"{\"a\": \"\xe9\", \"dependencies\": {\"@malloydata/malloy\": \"*\"}}",
    );
    sandbox.run("config a.motly").says("# package.json");
}
