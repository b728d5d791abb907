use crate::harness::generate::meld;
use crate::languages::laws;

fn without_the_layout_of_directives(text: &str) -> String {
    let part = |line: &str| match line.contains('§') {
        true => line.to_owned(),
        false => line.replace([' ', '\t', '\r', '\n', ','], ""),
    };
    text.split_inclusive('\n').map(part).collect()
}

#[test]
fn formatting_is_stable_and_faithful() {
    laws::formatting_is_stable_and_faithful("meld", meld::sound, without_the_layout_of_directives);
}

#[test]
fn damage_gets_findings_and_never_breaks_the_tool() {
    laws::damage_gets_findings_and_never_breaks_the_tool("meld", meld::sound);
}
