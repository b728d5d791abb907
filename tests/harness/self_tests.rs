//! The harness can fail, and says why. Only `tests/main.rs` takes this in, so that it runs once.

use crate::harness::case_file::{self, Claim};
use crate::harness::panics::catch;
use crate::harness::property::{Case, Property};
use crate::harness::rule_page::RulePage;
use crate::harness::shrink::shrink_text;
use crate::harness::table::compare;

#[track_caller]
fn fails_saying(expected: &[&str], action: impl FnOnce()) {
    let message = catch(action).expect_err("it passed").message;
    assert!(expected.iter().all(|part| message.contains(part)), "{message}");
}

fn hundred_texts() -> Property<'static> {
    Property::new(100, |seed| format!("first line\nkey = [{seed}]\nlast line")).on_seeds(0..100)
}

#[test]
fn a_table_shows_every_wrong_row_and_needs_an_outcome_for_each() {
    let rows = [("a", "A"), ("b", "b"), ("c", "c")];
    compare(&rows, rows.map(|(_, expected)| expected.to_owned()));
    fails_saying(&["\"B\"", "\"C\""], || compare(&rows, rows.map(|(text, _)| text.to_uppercase())));
    fails_saying(&["one outcome"], || compare(&rows, ["A".to_owned()]));
    fails_saying(&["empty"], || compare(&rows[..0], []));
}

#[test]
fn a_text_shrinks_to_what_the_failure_needs() {
    let text = "a = 1\nb { é = [2, 3] }\nc = 4\n".repeat(20);
    assert_eq!(shrink_text(&text, |text| text.contains('é') && text.contains('4')), "é4");
    let is_balanced = |text: &str| text.matches('[').count() == text.matches(']').count();
    assert_eq!(shrink_text(&text, |text| text.contains('é') && is_balanced(text)), "é");
}

#[test]
fn a_failure_is_shrunk_and_shown_with_its_seed() {
    fails_saying(&["MOTLY_SEED=42 ", "shrinks to \"42\"", "bad: 42"], || {
        hundred_texts().check_each(|case| assert!(!case.text.contains("42"), "bad: {}", case.text));
    });
}

#[test]
fn shrinking_keeps_to_the_same_assertion_and_to_the_precondition() {
    fails_saying(&["shrinks to \"k[42\""], || {
        hundred_texts().check_each(|case| {
            if case.assumes(case.text.contains('k'), "no key") {
                assert!(case.text.contains('['));
                assert!(!case.text.contains("42"));
            }
        });
    });
}

#[test]
fn cases_that_fail_only_together_are_all_shown() {
    let holds = |cases: &[Case], part: &str| cases.iter().any(|case| case.text.contains(part));
    fails_saying(&["MOTLY_SEED=17 ", "to \"17\"", "MOTLY_SEED=83 ", "to \"83\""], || {
        hundred_texts()
            .check_together(|cases| assert!(!(holds(cases, "17") && holds(cases, "83"))));
    });
}

#[test]
fn skipped_cases_are_counted_across_batches_and_bounded() {
    let skip_a_quarter = |case: &Case| _ = case.assumes(case.seed % 4 != 3, "every fourth");
    hundred_texts().skipping_at_most(25).check_each(skip_a_quarter);
    fails_saying(&["more than 24%", "25 skipped, first at seed 3: every fourth"], || {
        hundred_texts().in_batches_of(7).skipping_at_most(24).check_each(skip_a_quarter);
    });
    hundred_texts().on_seeds(3..4).skipping_at_most(24).check_each(skip_a_quarter);
    fails_saying(&["more than 0%"], || hundred_texts().on_seeds(3..4).check_each(skip_a_quarter));
}

#[test]
fn a_label_must_reach_its_share_and_a_run_must_have_a_case() {
    let label_a_tenth = |case: &Case| case.count_if(case.seed < 10, "small");
    hundred_texts().needing(10, "small").check_each(label_a_tenth);
    fails_saying(&["fewer than 11% are `small`"], || {
        hundred_texts().needing(11, "small").check_each(label_a_tenth);
    });
    fails_saying(&["one case"], || hundred_texts().on_seeds(0..0).check_each(label_a_tenth));
}

#[test]
fn a_case_file_is_read_strictly() {
    let mut rule = RulePage::default();
    rule.name.push_str("own");
    let file = "pass a\nflags -x\nprelude p⏎\nsafe[other *] b␍ ⇒ <U+00E9>";
    let groups = case_file::read(file, &rule).unwrap();
    assert_eq!([&groups[0].flags, &groups[1].flags], ["", "-x"]);
    let case = &groups[1].cases[0];
    assert_eq!((case.line, &*case.text, &*case.rules.join(" ")), (4, "p\nb\r", "other own"));
    assert_eq!(case.claim, Claim::IsFixed { is_safe: true, fixed: "p\né".to_owned() });
    for line in ["fial a", "safe a", "fail a ⇒ b", "pass[*] a", "fail[other] a", "fail[* a"] {
        assert!(case_file::read(line, &rule).is_err(), "{line}");
    }
}
