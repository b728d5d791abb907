use crate::harness::sandbox::{Run, Sandbox};

fn convert(number: &str, yaml: &str) -> Run {
    Sandbox::with(&[]).pipe(&format!("convert - --from yaml --document {number}"), yaml)
}

#[track_caller]
fn has_documents(yaml: &str, expected: &[&str]) {
    for (index, expected) in expected.iter().enumerate() {
        let run = convert(&(index + 1).to_string(), yaml).exits(0);
        assert_eq!((run.stdout.replace('\r', "").as_str(), run.stderr.as_str()), (*expected, ""));
    }
    let count = expected.len();
    convert(&(count + 1).to_string(), yaml).exits(2).says(&format!("has {count} document"));
}

#[test]
fn a_document_comes_with_its_own_comments_only() {
    let yaml = "# top\n---\né: 1 # one\n# end of one\n--- # two\nb: &b [\n  2\n]\nc: *b\n";
    let expected = ["# top\né = 1  # one\n# end of one\n", "# two\nb = [2]\nc = $b\n"];
    has_documents(yaml, &expected);
    has_documents(&format!("\u{feff}{}", yaml.replace('\n', "\r\n")), &expected);
}

#[test]
fn what_follows_an_end_marker_belongs_to_the_next_document() {
    has_documents(
        "a: 1\n...\n# two\n%YAML 1.2\n---\nb: 2\n...\nc: 3\n",
        &["a = 1\n", "# two\nb = 2\n", "c = 3\n"],
    );
}

#[test]
fn empty_documents_count() {
    has_documents("---\n---\na: 1\n---\n# none\n", &["", "a = 1\n", "# none\n"]);
    has_documents("", &[""]);
}

#[test]
fn a_marker_inside_a_string_starts_no_document() {
    has_documents("a: |\n  x\n  ---\n---\nb: 1\n", &["a = <<<\n  x\n  ---\n>>>\n", "b = 1\n"]);
}

#[test]
fn warnings_are_those_of_the_document_and_point_into_the_file() {
    let run = convert("2", "a: no\n---\nb: 1\nc: null\n").exits(0).says(":4:4").says("no null");
    assert!(!run.stderr.contains("YAML 1.1"), "{}", run.stderr);
}

#[test]
fn a_document_that_cannot_be_picked_is_an_error() {
    convert("0", "a: 1").exits(2).says("the first document is 1");
    convert("last", "a: 1").exits(2).says("whole number");
    convert("1", "a: [1\n---\nb: 2").exits(1).says("this is not YAML");
    let run = Sandbox::with(&[("a.json", "{}")]).run("convert a.json --document 1");
    run.exits(2).says("a.json: `--document` is for YAML, and this is json");
}
