use crate::harness::sandbox::Sandbox;

#[test]
fn blocks_are_formatted_wherever_they_stand_and_nothing_else_changes() {
    let sandbox = Sandbox::with(&[]);
    for (before, after) in [
        ("\u{feff}#  T  \n```motly\na={\n```x\n", None),
        (
            "*  a=1\n\n```motly ignore\na=1\n```\n\n    ```motly\n    a=1\n    ```\n````md\n```motly\na=1\n```\n````\n<!--\n```motly\na=1\n```\n-->",
            Some(""),
        ),
        (
            "\u{feff}~~~ motly title\r\na=1 b=2\r\n~~~\r\nx  ",
            Some("\u{feff}~~~ motly title\r\na = 1\r\nb = 2\r\n~~~\r\nx  "),
        ),
        (
            "1. ```motly\n   a{\n   b\n\n\n   c}\n   ```\n",
            Some("1. ```motly\n   a {\n     b\n\n     c\n   }\n   ```\n"),
        ),
        (
            "> - x\n>   ```motly\n>   a=1\n>\n>   b=2\n>   ```\n",
            Some("> - x\n>   ```motly\n>   a = 1\n>\n>   b = 2\n>   ```\n"),
        ),
        (">```motly\n>a{\n>b}\n>```", Some(">```motly\n> a {\n>   b\n> }\n>```")),
        ("- ```motly\r  a=1 b=2\r  ```\r", Some("- ```motly\r  a = 1\r  b = 2\r  ```\r")),
        ("-\t```motly\n\ta=1\n\t```\n", Some("-\t```motly\n \ta = 1\n\t```\n")),
        ("```motly\n\n```\n```motly\na=1", Some("```motly\n```\n```motly\na = 1\n")),
        ("```motly\na = <<<\n      ```\n>>>\n```\n", None),
    ] {
        let run = sandbox.pipe("fmt --stdin-filename a.md", before);
        match after {
            Some(after) => {
                assert_eq!(run.exits(0).stdout, if after.is_empty() { before } else { after })
            }
            None => assert!(!run.exits(2).stderr.contains("internal")),
        }
    }
}

#[test]
fn findings_and_fixes_land_in_the_host() {
    let before = "Text\n\n> ```motly\n> b { x }\n> c := $b { y }\n> f\n> f\n> ```\n\n```motly\nbroken: 1 [\n```\n";
    let sandbox = Sandbox::with(&[("a.md", before)]);
    sandbox.run("lint a.md").exits(1).says("a.md:7:3").says("a.md:11:7");
    sandbox.run("lint a.md --target 0.9 --unsafe-fixes").exits(1);
    assert_eq!(
        sandbox.read("a.md"),
        before.replace("$b { y }", "$b\n> c { y }").replace("> f\n> f\n", "> f\n")
    );
}

#[test]
fn a_broken_block_is_reported_and_the_others_are_formatted() {
    for (code, rule) in
        [("b = [", "syntax-error"), ("b = <<<\n      ```\n>>>", "unformattable-block")]
    {
        let before = format!("```motly\na=1\n```\n```motly\n{code}\n```\n```motly\nc=1\n```\n");
        let after = before.replace("=1", " = 1");
        let sandbox = Sandbox::with(&[("a.md", &before)]);
        sandbox.run("fmt a.md --check").exits(2).says("Would reformat").says(rule);
        assert_eq!(sandbox.read("a.md"), before);
        assert_eq!(sandbox.pipe("fmt --stdin-filename a.md", &before).exits(2).stdout, after);
        for _ in 0..2 {
            sandbox.run("fmt a.md").exits(2).says(rule).says("a.md:5:");
            assert_eq!(sandbox.read("a.md"), after);
        }
    }
}
