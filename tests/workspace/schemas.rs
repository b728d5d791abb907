//! Which schema a file gets, and which files are refused as one.

use crate::harness::sandbox::Sandbox;

#[test]
fn the_flag_wins_then_the_url_then_the_code_then_the_pattern() {
    let sandbox = Sandbox::with(&[(
        "motly-config.motly",
        "schemas { `x-app` = \"s/code.motly\"  `https://example.com/s` = \"s/copy.motly\"  `apps/*.motly` = \"s/glob.motly\" }",
    )]);
    for name in ["flag", "url", "code", "copy", "glob"] {
        sandbox.write(format!("s/{name}.motly"), format!("REQUIRED {{ {name} }}"));
    }
    let absolute = format!("#! url=\"{}\"", sandbox.uri("s/url.motly"));
    for (flags, text, used) in [
        ("--schema s/flag.motly", "#! schema=x-app url=\"../s/url.motly\"", "flag"),
        ("", "#! schema=x-app url=\"../s/url.motly\"", "url"),
        ("", &absolute, "url"),
        ("", "#! url=\"file:../s/url.motly\"", "url"),
        ("", "#! url=\"https://example.com/s\"", "copy"),
        ("", "#! schema=x-app url=\"https://example.com/unmapped\"", "code"),
        ("", "#! schema=x-app", "code"),
        ("", "", "glob"),
    ] {
        let run = sandbox.pipe(
            &format!("lint --stdin-filename apps/a.motly --output-format json {flags}"),
            text,
        );
        assert_eq!(run.each("message"), [format!("`{used}` is required, but missing")], "{text}");
    }
    sandbox
        .pipe("lint -", "#! schema=app")
        .exits(0)
        .says("unknown-schema-code")
        .says("`x-`")
        .says("schemas { app =");
    sandbox.run("lint --schema gone.motly").exits(2).says("gone.motly: no such file");
    sandbox.run("lint --schema s/flag.motly s/flag.motly motly-config.motly").exits(0);
}

#[cfg(unix)]
#[test]
fn a_url_that_is_no_schema_is_refused_and_never_shown() {
    let sandbox = Sandbox::with(&[
        (".env", "TOKEN=hunter2\n"),
        ("notes.motly", "hunter2 is my password!\n"),
        ("folder/x", ""),
    ]);
    std::os::unix::fs::symlink(".env", sandbox.path("link.motly")).unwrap();
    std::fs::File::create(sandbox.path("huge.motly")).unwrap().set_len(1 << 30).unwrap();
    assert!(
        std::process::Command::new("mkfifo")
            .arg(sandbox.path("pipe.motly"))
            .status()
            .unwrap()
            .success()
    );
    for (url, message) in [
        (".env", "not a MOTLY schema"),
        ("link.motly", "not a MOTLY schema"),
        ("notes.motly", "not a MOTLY schema"),
        ("folder", "a folder"),
        ("pipe.motly", "a FIFO"),
        ("/dev/zero", "a device"),
        ("huge.motly", "limit of 4 MiB"),
        ("ftp://localhost/s", "starts with `file:`"),
    ] {
        let run = sandbox.pipe("lint -", format!("#! url=\"{url}\"")).exits(1).says(message);
        assert!(!run.stdout.contains("hunter2") && !run.stdout.contains("TOKEN"));
    }
}

#[test]
fn a_relative_url_starts_at_the_folder_of_its_file() {
    let sandbox = Sandbox::with(&[
        ("sub/a.motly", "#! schema=app-config url=\"./s.motly\""),
        ("s.motly", ""),
    ]);
    assert_eq!(sandbox.run("lint --output-format json").each("rule"), ["schema-not-found"]);
    sandbox.write("sub/s.motly", "");
    sandbox.run("lint --deny-warnings").exits(0);
}

#[test]
fn a_schema_for_a_language_that_takes_none_is_not_dropped_in_silence() {
    let others = [
        ("a.moon", "a: 1\n"),
        ("a.motion", "(print 1)\n"),
        ("a.meld", "Text\n"),
        ("a.malloy", ""),
        ("a.md", ""),
    ];
    let sandbox = Sandbox::with(&others);
    sandbox.write("s.txt", "REQUIRED.a = number\n");
    sandbox.write("a.motly", "a = 1\n");
    for (name, _) in others {
        let message = format!("`--schema` applies only to MOTLY and LACL files, and not to {name}");
        sandbox.run(&format!("lint --schema s.txt {name}")).exits(2).says(&message);
        sandbox.run(&format!("lint --schema s.txt a.motly {name}")).exits(0).says(&message);
    }
    sandbox
        .run("lint --schema s.txt --ignore-unknown a.motion")
        .exits(0)
        .says("warning: `--schema`");
    sandbox.write("motly-config.motly", "schemas.`*.moon` = \"s.txt\"\n");
    sandbox.run("lint a.moon").exits(0).says("`*.moon` has no effect");
}
