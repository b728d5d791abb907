//! How files are read.

use crate::harness::encoding::utf16;
use crate::harness::sandbox::Sandbox;

#[test]
fn marked_encodings_read_the_same_and_are_rewritten() {
    let text = "é = \"😀\"  é = 2\n";
    let sandbox = Sandbox::with(&[("a.motly", text)]);
    let expected = sandbox.run("lint --output-format json").exits(1).json();
    assert_eq!(expected[0]["start"]["column"], 10);
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ] {
        sandbox.write("a.motly", bytes);
        assert_eq!(sandbox.run("lint --output-format json").json(), expected);
        sandbox.run("fmt --diff").exits(1).says("would be rewritten");
        sandbox.run("fmt").exits(0).says("to plain UTF-8");
        assert_eq!(sandbox.read("a.motly"), "é = \"😀\"\né = 2\n");
    }
}

#[test]
fn other_encodings_are_named_and_left_alone() {
    let sandbox = Sandbox::with(&[]);
    for (bytes, message) in [
        (
            &b"a=1\nb = \"caf\xe9\"\n"[..],
            "line 2, column 9: byte 0xE9 is not UTF-8 text, so the file is probably Windows-1252",
        ),
        (b"a\0=\x001\0\n\0", "UTF-16 without a byte-order mark"),
        (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
        (b"\xff\xfea\0=", "cut off"),
    ] {
        sandbox.write("a.motly", bytes);
        sandbox.run("fmt").exits(2).says(message);
        sandbox.run("lint").exits(2).says(message);
        assert_eq!(std::fs::read(sandbox.path("a.motly")).unwrap(), bytes);
    }
}
