use crate::harness::sandbox::Sandbox;

const CONFIG: &str = "motly-config.motly";

#[test]
fn init_writes_a_clean_starter_once() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run("init").exits(0);
    sandbox.run("fmt --check").exits(0);
    sandbox.run("lint --deny-warnings --target 0.9").exits(0).says("1 file checked");
    let with_every_setting = sandbox
        .read(CONFIG)
        .replace("  # ", "  ")
        .replace("# target", "target")
        .replace("  or ", "  # or ");
    sandbox.write(CONFIG, &with_every_setting);
    sandbox.run("lint").exits(0);
    sandbox.run("init").exits(2).says("already exists");
    assert_eq!(sandbox.read(CONFIG), with_every_setting);
}
