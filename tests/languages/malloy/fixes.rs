//! No fix switches off a tag that works.

use crate::harness::batch::Batch;
use crate::harness::sandbox::Sandbox;
use crate::harness::table::{compare, fixes};

const FIELD: &str = "dimension: salary is pay";
const QUERY: &str = "run: loans -> { group_by: branch aggregate: n }";

/// Each text has a finding, which `--unsafe-fixes` leaves to its author.
#[track_caller]
fn stay(texts: &[String]) {
    let batch = Batch::of("malloy", texts).configured("malloy.tags = [pii]");
    let left = batch.findings("--unsafe-fixes");
    compare(&Vec::from_iter(texts.iter().zip(texts)), batch.texts());
    for (text, left) in texts.iter().zip(left) {
        assert!(!left.is_empty() && left.iter().all(|it| it.fix.is_none()), "{text}: {left:?}");
    }
}

#[test]
fn prose_in_which_a_word_works_is_not_commented_out() {
    stay(&[
        format!("# hidden from the public\n{FIELD}"),
        format!("\u{feff}\t# This is hidden\r\n{FIELD}"),
        format!("# hidden from the public\n# hidden for a reason\n{FIELD}"),
        format!("# currency of the loan\n{FIELD}"),
        format!("# -currency for this one\n{FIELD}"),
        format!("# pii of the staff\n{FIELD}"),
        format!("# bar_chart of loans per branch\n{QUERY}"),
        format!("## renderer_legacy for all of these\n{QUERY}"),
    ]);
}

#[test]
fn no_fix_shows_what_is_hidden() {
    stay(&[
        format!("# hidden=false\n{FIELD}"),
        format!("#-hidden\n{FIELD}"),
        // Malloy discards the second line until `3em` is quoted.
        format!("# hidden\n# -hidden label=3em\n{FIELD}"),
        "run: s -> {\ngroup_by:\nname # hidden\nsalary\n}".to_owned(),
        "run: s -> {\ngroup_by:\nname # pii\nsalary\n}".to_owned(),
        "run: s -> {\ngroup_by: # hidden name,\nsalary\n}".to_owned(),
        "source: a is t #(authorize) \"$ROLE = 'admin'\"\nsource: b is t".to_owned(),
    ]);
}

#[test]
fn no_fix_wakes_a_rival_to_a_working_tag() {
    stay(&[
        format!("# bar_chart line_chrat\n{QUERY}"),
        format!("# list\n#dashboard\n{QUERY}"),
        format!("# percent curency\n{FIELD}"),
        format!("##! experimental\n## experimental.givens\n{QUERY}"),
    ]);
}

#[test]
fn prose_that_does_nothing_is_still_commented_out() {
    let rows = [
        // Malloy discards the line.
        format!("# hidden from the public.\n{FIELD}"),
        // A number has no chart.
        "# bar_chart of loans per branch\nmeasure: n is count()".to_owned(),
        format!("# hidden from the public\n# hidden\n{FIELD}"),
    ];
    let fixed = rows.each_ref().map(|text| text.replacen('#', "//", 1));
    fixes("malloy", &Vec::from_iter(rows.iter().zip(&fixed).map(|(a, b)| (&**a, &**b))));
}

#[test]
fn the_advice_keeps_the_tag_in_a_file_a_notebook_and_a_fence() {
    let code = format!("# hidden from the public\n{FIELD}\n");
    for (name, text) in [
        ("a.malloy", code.clone()),
        ("a.malloynb", format!(">>>malloy\n{code}")),
        ("a.md", format!("```malloy\n{code}```\n")),
    ] {
        let sandbox = Sandbox::with(&[(name, &text)]);
        sandbox.run(&format!("lint --unsafe-fixes {name}")).exits(0).says("write `# hidden`");
        assert_eq!(sandbox.read(name), text);
    }
}
