use crate::harness::batch::Batch;
use crate::harness::encoding::utf16;
use crate::harness::generate::motly::{damaged, messy, tangled};
use crate::harness::property::Property;
use crate::harness::sandbox::{Sandbox, run};
use crate::harness::table::compare;

#[test]
fn the_fixes_of_several_rules_work_together() {
    let sandbox = Sandbox::with(&[]);
    let rows = [
        (
            "--fix --target 0.9",
            "\u{feff}a = [3em, <<<x>>>]  -a  a = 1",
            "a = [\"3em\", \"x\"]  -a  a := 1",
        ),
        ("--fix", "a = true  h = staging-db", "a = true  h = staging-db"),
        (
            "--unsafe-fixes",
            "a = true  h = staging-db\nl = Total Sales\nn = 1,000",
            "a = @true  h = \"staging-db\"\nl = \"Total Sales\"\nn = 1000",
        ),
        (
            "--unsafe-fixes",
            "h = redis.internal\nc = #fff\nk-2: 1;\n",
            "h = \"redis.internal\"\nc = \"#fff\"\n`k-2` = 1\n",
        ),
        ("--unsafe-fixes", "h = redis.internal\nb = [", "h = redis.internal\nb = ["),
    ];
    compare(
        &rows.map(|(flags, before, after)| ((flags, before), after)),
        rows.map(|(flags, before, _)| sandbox.pipe(&format!("lint - {flags}"), before).stdout),
    );
}

#[test]
fn diff_previews_and_fix_writes() {
    let sandbox = Sandbox::with(&[("a.motly", "a = 3em\n")]);
    sandbox.run("lint --target 0.9").exits(1).says("1 fixable with --fix");
    sandbox.run("lint --target 0.9 --diff").exits(1).says("-a = 3em\n+a = \"3em\"\n");
    assert_eq!(sandbox.read("a.motly"), "a = 3em\n");
    sandbox.run("lint --target 0.9 --fix").exits(0).says("1 fix applied");
    assert_eq!(sandbox.read("a.motly"), "a = \"3em\"\n");
    sandbox.pipe("lint - --target 0.9 --fix", "a = [3em, 4em]").exits(0).says("2 fixes applied");
}

#[test]
fn a_fix_keeps_the_encoding() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("a.motly", utf16("a = true", u16::to_be_bytes));
    sandbox.run("lint --unsafe-fixes").exits(0);
    assert_eq!(
        std::fs::read(sandbox.path("a.motly")).unwrap(),
        utf16("a = @true", u16::to_be_bytes)
    );
}

#[test]
fn fixes_converge_keep_comments_and_leave_valid_text() {
    for flags in ["--fix --target 0.9", "--unsafe-fixes --target 0.9", "--unsafe-fixes"] {
        println!("with {flags}");
        let property =
            Property::new(600, |seed| [messy, tangled, damaged][seed as usize % 3](seed / 3));
        property.needing(5, "fixed").needing(30, "findings remain").check_together(|cases| {
            let batch = Batch::of("motly", cases);
            let remaining = batch.findings(flags);
            assert_eq!(batch.run(&format!("lint --diff {flags}")).stdout, "");
            for ((case, after), remaining) in cases.iter().zip(batch.texts()).zip(remaining) {
                let before = &case.text;
                case.count_if(after != *before, "fixed");
                case.count_if(!remaining.is_empty(), "findings remain");
                assert!(after == *before || motly::format(&after, &Default::default()).is_ok());
                assert_eq!(before.matches("note").count(), after.matches("note").count());
                if flags.starts_with("--fix") {
                    assert_eq!(motly::evaluate(before).ok(), motly::evaluate(&after).ok());
                }
            }
        });
    }
}

#[test]
fn a_fix_is_checked_under_the_settings_of_its_file() {
    let text = "print 1\n(f(g))\n";
    for (settings, code, expected) in
        [("", 1, text), ("motion.parenthesisless = @true", 0, "print 1\n(f (g))\n")]
    {
        let batch = Batch::of("motion", [text]).configured(settings);
        batch.run("lint --unsafe-fixes").exits(code);
        assert_eq!(batch.texts(), [expected]);
    }
}

#[test]
fn more_syntax_errors_are_fixed_than_the_rounds_could_list() {
    // 300 rounds of 100 errors each would not do.
    let text = String::from_iter((0..31_000).map(|n| format!("h{n} = db.example\n")));
    let fixed = run("motly", "lint --unsafe-fixes", &text).exits(0).says("31000 fixes");
    assert!(fixed.stdout == text.replace("db.example", "\"db.example\""));
}
