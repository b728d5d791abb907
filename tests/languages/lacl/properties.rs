use crate::harness::generate::lacl;
use crate::languages::laws;

#[test]
fn formatting_is_stable_and_keeps_comments() {
    laws::formatting_is_stable_and_keeps_comments("lacl", lacl::sound);
}

#[test]
fn formatting_and_converting_keep_the_data() {
    laws::formatting_and_converting_keep_the_data("lacl", lacl::sound);
}

#[test]
fn damage_gets_findings_and_never_breaks_the_tool() {
    laws::damage_gets_findings_and_never_breaks_the_tool("lacl", lacl::sound);
}
