use crate::harness::sandbox::Sandbox;

#[test]
fn each_step_is_shown() {
    let sandbox = Sandbox::with(&[
        (
            "base.motly",
            "db { port = 1 }\ndb: { host = a }\ndefaults { port = 5432 }\ndb := $defaults\n",
        ),
        ("prod.motly", "-db.port\ndb.port = $ports.main\nports { main = 6432 }\n"),
    ]);
    insta::assert_snapshot!(
        sandbox.run("why base.motly prod.motly --path db.port").exits(0).stdout
    );
}

#[test]
fn why_explains_a_deleted_node_and_refuses_an_unknown_one() {
    let sandbox =
        Sandbox::with(&[("a.motly", "a.port = 1\n-a\nc := $later\nlater.x = 1\nc.x = 2")]);
    sandbox
        .run("why a.motly --path a.port")
        .exits(0)
        .says("is removed along with")
        .says("does not exist");
    let notes = sandbox.run("why a.motly --path c.x").exits(0).stdout;
    assert!(notes.find("is cloned from `$later`").unwrap() < notes.find("is set to `2`").unwrap());
    sandbox.run("why a.motly --path latre").exits(1).says("did you mean `later`?");
}
