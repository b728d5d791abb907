use crate::harness::sandbox::Sandbox;

#[test]
fn completions_and_the_manual_know_every_flag() {
    let sandbox = Sandbox::with(&[]);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        sandbox.run(&format!("completions {shell}")).exits(0).says("deny-warnings");
    }
    sandbox.run("man").exits(0).says(".SH \"MOTLY SCHEMA INFER\"").says("deny\\-warnings");
}
