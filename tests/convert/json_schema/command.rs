//! The command's input, warnings and exit codes, and the messages that lead to it.

use crate::harness::encoding::utf16;
use crate::harness::sandbox::Sandbox;

const SCHEMA: &str = r#"{
  "description": "hunter2",
  "type": "object",
  "properties": {
    "a": { "type": "array", "uniqueItems": true },
    "b": { "type": "array", "uniqueItems": true }
  }
}
"#;

#[test]
fn warnings_of_one_kind_are_shown_once_at_the_keyword() {
    let run = Sandbox::with(&[("s.json", SCHEMA)]).run("schema import s.json").exits(0);
    assert!(run.stdout.starts_with("#! schema=motly-schema\n"));
    assert_eq!(run.stderr.matches("warning").count(), 1, "{}", run.stderr);
    run.says("s.json:5:29").says("here, and in 1 more place below");
}

#[test]
fn the_way_a_file_is_saved_does_not_change_the_result() {
    let yaml =
        "description: hunter2\ntype: object\nproperties:\n  a: {type: array}\n  b: {type: array}\n";
    let sandbox = Sandbox::with(&[("s.json", SCHEMA), ("s.yaml", yaml)]);
    let expected = sandbox.run("schema import s.json").exits(0).stdout;
    assert_eq!(sandbox.run("schema import s.yaml").exits(0).stdout, expected);
    let wide = utf16(SCHEMA, u16::to_le_bytes);
    for bytes in
        [format!("\u{feff}{SCHEMA}").into_bytes(), SCHEMA.replace('\n', "\r\n").into_bytes(), wide]
    {
        assert_eq!(sandbox.pipe("schema import -", bytes).exits(0).stdout, expected);
    }
}

#[test]
fn bad_input_is_named() {
    let sandbox = Sandbox::with(&[]);
    for (text, cause) in
        [("{\"type\":", "this is not JSON"), ("", "no value"), ("[]", "not a JSON Schema")]
    {
        assert_eq!(sandbox.pipe("schema import -", text).exits(1).says(cause).stdout, "");
    }
    sandbox.run("schema import gone.json").exits(2).says("gone.json");
    sandbox.pipe("schema import -", r#"{"name": "data"}"#).exits(0).says("allows everything");
    let custom = r#"{"$schema": "urn:mine", "type": "object"}"#;
    sandbox.pipe("schema import -", custom).exits(0).says("`urn:mine` is none of the drafts");
}

#[test]
fn naming_a_json_schema_as_a_motly_schema_points_to_the_command() {
    for (configuration, first_line, command, code) in [
        ("", "", "lint a.motly --schema s.json", 1),
        ("", "", "lint a.motly --schema s.yaml", 1),
        ("", "#! url=\"s.json\"", "lint a.motly", 1),
        ("schemas.`a.motly` = \"s.json\"", "", "lint a.motly", 1),
        ("stacks.all { layers = [\"a.motly\"]  schema = \"s.json\" }", "", "lint a.motly", 1),
        ("", "", "schema export s.json", 2),
    ] {
        let sandbox = Sandbox::with(&[
            ("s.json", SCHEMA),
            ("s.yaml", "title: hunter2\nproperties:\n  a: {type: array}\n"),
            ("a.motly", &format!("{first_line}\na = []\n")),
            ("motly-config.motly", configuration),
        ]);
        let run = sandbox.run(command).exits(code).says("`motly schema import` converts it");
        assert!(!format!("{run:?}").contains("hunter2"));
    }
    let sandbox = Sandbox::with(&[("data.json", r#"{"a": 1}"#)]);
    let run = sandbox.run("schema export data.json").exits(2).says("is not a MOTLY schema");
    assert!(!run.stderr.contains("import"));
}
