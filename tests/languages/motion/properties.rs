use crate::harness::generate::motion;
use crate::languages::laws;

fn words(text: &str) -> String {
    let spaced =
        "()[];".chars().fold(text.to_owned(), |text, c| text.replace(c, &format!(" {c} ")));
    spaced.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn formatting_is_stable_and_faithful() {
    laws::formatting_is_stable_and_faithful("motion", motion::sound, words);
    laws::formatting_is_stable_and_faithful("motion", motion::parenthesisless, words);
}

#[test]
fn damage_gets_findings_and_never_breaks_the_tool() {
    laws::damage_gets_findings_and_never_breaks_the_tool("motion", motion::sound);
}
