use crate::harness::sandbox::{Run, Sandbox};

#[test]
fn a_diff_is_exact() {
    let sandbox = Sandbox::with(&[("sub/a b.motly", "x\ny=1")]);
    let expected = "--- a/sub/a b.motly\t\n+++ b/sub/a b.motly\t\n@@ -1,2 +1,2 @@\n x\n-y=1\n\\ No newline at end of file\n+y = 1\n";
    assert_eq!(sandbox.run("fmt --diff").exits(1).stdout, expected);
    assert_eq!(
        Run::of(sandbox.command("fmt --diff").arg(sandbox.path("sub")), "").stdout,
        expected
    );
}
