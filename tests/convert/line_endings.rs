//! A file converts to the same text, whichever line endings it was saved with.

use serde_json::json;

use crate::harness::sandbox::{Run, Sandbox, data};

fn convert(format: &str, text: &str) -> Run {
    Sandbox::with(&[]).pipe(&format!("convert - --from {format}"), text).exits(0)
}

#[test]
fn crlf_gives_the_result_of_lf() {
    for (format, text) in [
        ("toml", "# c\na = \"\"\"\nx\n\ny \\\n  z\n\"\"\"\nb = ['''\nx\ny''']  # d\n"),
        ("yaml", "# c\na: |+\n  x\n  y\n\nb: >\n  x\n\n  y\nc: \"x\n\n  y\\\n  z\"\nd: x\n\n  y\n"),
        ("yaml", "a: 'x\n\n  y'  # c\n? |\n  k\n: [1,\n  2]\n"),
        ("json", "// c\n{\n  /* d\n   * e\n   */\n  \"a\": \"x\\ny\",\n\n  \"b\": \"x\ny\"\n}\n"),
        ("lacl", "// c\na = x\n\n# s\nl:\n- y // d\n- z\nb := \"x\" + a\n"),
        ("moon", "# c\na: <<END\nx\n\ny\nEND\nb: [\n  x\n  1 # d\n]\n"),
    ] {
        let crlf = convert(format, &text.replace('\n', "\r\n"));
        assert_eq!(crlf.stdout, convert(format, text).stdout, "{text}");
    }
}

#[test]
fn an_escaped_carriage_return_stays() {
    for (format, text) in [
        ("toml", "a = \"\"\"x\\r\r\ny\"\"\"\r\n"),
        ("yaml", "a: \"x\\r\\ny\"\r\n"),
        ("json", "{\"a\": \"x\\r\\ny\"}\r\n"),
    ] {
        assert_eq!(data("motly", &convert(format, text).stdout), json!({ "a": "x\r\ny" }));
    }
}

#[test]
fn a_moon_string_keeps_its_crlf_with_a_warning() {
    let run = convert("moon", "a: \"x\r\ny\"\r\n").says("keeps the CRLF line endings");
    assert_eq!(data("motly", &run.stdout), json!({ "a": "x\r\ny" }));
}
