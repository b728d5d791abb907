use crate::harness::sandbox::Sandbox;

#[test]
fn line_endings_are_kept_and_strings_are_not_touched() {
    let sandbox = Sandbox::with(&[]);
    for (input, expected) in [
        ("a{\r\nb=1}", "a {\r\n  b = 1\r\n}\r\n"),
        ("a=1 # c\rb=2", "a = 1  # c\rb = 2\r"),
        ("a='''x\r\ny'''\nb", "a = '''x\r\ny'''\nb\n"),
        (
            "a=\"\"\"x\ny\"\"\"\r\nb=<<<\nz\n>>>",
            "a = \"\"\"x\ny\"\"\"\r\nb = <<<\r\n  z\r\n>>>\r\n",
        ),
        (" \n\n", ""),
    ] {
        assert_eq!(sandbox.pipe("fmt -", input).exits(0).stdout, expected);
    }
}

#[test]
fn a_heredoc_with_lone_carriage_returns_is_refused_and_not_misread() {
    Sandbox::with(&[]).pipe("eval -", "h = <<<\r  x\r>>>\r").exits(1).says("LF or CRLF");
}
