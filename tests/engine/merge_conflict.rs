use crate::harness::batch::Batch;
use crate::harness::sandbox::Sandbox;

const CONFLICT: &str = "<<<<<<< HEAD\nours\n=======\ntheirs\n>>>>>>> topic\n";

#[test]
fn a_conflict_is_one_error_wherever_it_stands_and_nothing_is_written() {
    for (language, before, after) in [
        ("motly", "b=true\n", ""),
        ("motly", "b=true a = <<<\n", ">>>\n"),
        ("lacl", "a-b=1\n", ""),
        ("moon", "b:./x\na: <<E\n", "E\n"),
        ("motion", "(print   \"\n", "\")\n"),
        ("meld", "@text   a = 'x'\n", ""),
        ("malloy", "#bar_chart\n/*\n", "*/\n"),
        ("markdown", "```motly\na=true\n```\n", ""),
        ("markdown", "```motly\na=true\n```\n```sh\n", "```\n"),
    ] {
        let text = format!("{before}{CONFLICT}{after}");
        let texts = [text.replace('\n', "\r\n"), text];
        let batch = Batch::of(language, &texts);
        assert_eq!(batch.rules("--unsafe-fixes"), [["merge-conflict"]; 2], "{language}");
        if language != "malloy" {
            batch.run("fmt").exits(2).says("merge-conflict");
        }
        assert_eq!(batch.texts(), texts);
    }
}

#[test]
fn no_value_schema_or_configuration_is_read_from_a_conflict() {
    let heredoc = format!("<<<\n{CONFLICT}>>>\n");
    let project = Sandbox::with(&[
        ("a.motly", &format!("a = {heredoc}")),
        ("s.motly", &format!("DESCRIPTION = {heredoc}")),
        ("b.motly", "#! schema=s url=\"./s.motly\"\n"),
        ("c.motly", &format!("exclude = [{heredoc}]")),
    ]);
    for command in ["eval a.motly", "why --path a a.motly", "lint b.motly"] {
        project.run(command).exits(1).says("merge-conflict");
    }
    project.run("lint --config c.motly b.motly").exits(2).says("merge-conflict");
}

#[test]
fn a_conflict_of_jujutsu_counts_too() {
    let conflict =
        "<<<<<<< 1 of 1\n%%%%%%% base to #1\n-a\n+b\n+++++++ #2\nc\n>>>>>>> 1 of 1 ends\n";
    let batch = Batch::of("motly", [format!("a = <<<\n{conflict}>>>\n")]);
    assert_eq!(batch.rules(""), [["merge-conflict"]]);
}
