//! Colour, and output that nobody reads.

use crate::harness::sandbox::{Run, Sandbox};

#[test]
fn colour_follows_the_flag_and_the_environment() {
    let sandbox = Sandbox::with(&[("a.motly", "a=1 a=2")]);
    let is_coloured = |arguments: &str, variables: &[(&str, &str)]| {
        Run::of(sandbox.command(arguments).envs(variables.iter().copied()), "")
            .stdout
            .contains('\u{1b}')
    };
    assert!(!is_coloured("lint", &[]));
    assert!(is_coloured("lint", &[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured("lint", &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
    assert!(!is_coloured("lint --color never", &[("CLICOLOR_FORCE", "1")]));
    assert!(is_coloured("fmt --diff --color always", &[("NO_COLOR", "1")]));
}

#[test]
fn a_closed_pipe_changes_nothing_but_the_output() {
    let sandbox = Sandbox::with(&[("a.motly", &"a = 1\n".repeat(5000))]);
    let mut child = sandbox.command("lint --output-format concise").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stderr).unwrap().starts_with("1 file checked: 4999 errors"));
}
